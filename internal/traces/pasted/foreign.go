package pasted

// foreignLayouts are those that give too little to rebuild a message from. Each is known by some words of its own.
var foreignLayouts = []struct {
	signs        []string
	name, advice string
}{
	{[]string{"00001000 protocol discriminator", "00001000 pd", "00001000 prot"}, "an analyser's decoding into bit fields", "paste the hex of each frame"},
	{[]string{"prot disc:"}, "FreeTDM's decoding into words", "paste the hex that follows each message too, or a capture from wanpipemon"},
	{[]string{"from initiator="}, "Yate's decoding without its hex", "set extended-debug=yes for the trunk, and trace again"},
	{[]string{"cr_length=", "dl_i_data_"}, "the Q.931 debugging of Comware or VRP", "paste that of `debugging isdn q921`, which has the hex"},
	{[]string{"q931pdu ="}, "the decoding of OpenH323 or GnuGk", "capture TCP port 1720 instead"},
	{[]string{"!setup", "!disconn", "!relcompl"}, "the trace of a 2N gateway", "paste the hex of each frame"},
	{[]string{"pstn recv <--", "pstn send -->"}, "the syslog of an AudioCodes gateway", "turn on its ISDN trace, and paste the hex of each frame"},
	{[]string{"cc_api_call_setup_ind"}, "Cisco's `debug voip ccapi`", "paste the output of `debug isdn q931`"},
	{[]string{"enters state"}, "libpri's log of call states", "paste the output of `pri set debug on span N`"},
	{[]string{"cs: setup", "cs: releaseComplete", "tei:00 i,", "tei:64 i,", "tei:127 u,", "tei:00 u p,"}, "Wireshark's list of packets", "give pinx the capture itself, or paste the output of `tshark -V`"},
	{[]string{"protocol discriminator"}, "a decoding into words", "paste the hex of each frame, or give a capture"},
}

// foreignCues name such a layout once, unless messages that could be read stand beside it.
func foreignCues() (all []cue) {
	for _, layout := range foreignLayouts {
		for _, sign := range layout.signs {
			all = append(all, cue{sign, func(t *trace) bool {
				const nearby = 200 // lines
				line := t.here()
				if line <= t.named+nearby && t.named > 0 {
					return true
				}
				t.named = line
				t.unread("this is %s, which pinx does not read; %s", layout.name, layout.advice).unless = func(d *draft) bool {
					return max(d.Line-line, line-d.lastLine) <= nearby
				}
				return true
			}})
		}
	}
	return all
}
