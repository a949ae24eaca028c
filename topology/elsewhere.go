package topology

import "strings"

// elsewhere answers the keys that people bring from a PBX's own configuration.
var elsewhere = func() map[string]string {
	answers := map[string]string{}
	for keys, answer := range map[string]string{
		"voicemail mailbox ivr attendant auto_attendant announcement": "pinx carries no speech; write it as an access that answers",
		"codec codecs moh music_on_hold recording dtmf":               "pinx carries no speech; remove it",
		"sip h323 proxy registrar username password":                  "pinx emulates only ISDN signalling; write the trunk as a link to a public node",
		"schedule time_of_day hours night night_service calendar":     "pinx does not route by the time of day; write a file for each period, and compare them with `pinx diff`",
		"queue acd strategy ring_all ring_group":                      "pinx has only hunt groups that try their members in order; use a node's `groups`, or several terminals on one access to ring together",
		"pickup pickup_group park conference dnd camp_on":             "pinx does not emulate this service; remove it",
		"pin authorisation_code authorization_code account_code":      "pinx asks for no codes; for one that is dialled before the number, add a rule under `dialling` that strips it",
		"cos cor class_of_service barring barred partition css":       "pinx has no classes of service; bar calls with `dialling: [{match: \"0 !\", from: ACCESS, bar: true}]` on the PISN or the node",
		"dialplan dial_plan dial_peer dial_peers route_pattern ars":   "pinx has no such table; put patterns under `dialling`, and ways under a node's `routes`",
		"lcr cost weight priority preference":                         "pinx does not weigh routes; list the ways under `via` in the order to try them",
		"caller_id callerid clip did":                                 "public numbers belong to the T link; use its `ddi` for a user's own, and `present` for a shared one",
	} {
		for key := range strings.FieldsSeq(keys) {
			answers[key] = answer
		}
	}
	return answers
}()
