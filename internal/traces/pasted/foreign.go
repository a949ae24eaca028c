package pasted

// foreignLayouts are those that give too little to rebuild a message from. Each is known by some words of its own.
var foreignLayouts = []struct {
	signs        []string
	name, advice string
	beside       form // the form, other than hex, that it is printed along with
}{
	{[]string{"00001000 protocol discriminator", "00001000 pd", "00001000 prot"}, "an analyser's decoding into bit fields", "paste the hex of each frame", hexForm},
	{[]string{"prot disc:"}, "FreeTDM's decoding into words", "paste the hex that follows each message too, or a capture from wanpipemon", hexForm},
	{[]string{"from initiator="}, "Yate's decoding without its hex", "set extended-debug=yes for the trunk, and trace again", hexForm},
	{[]string{"cr_length=", "dl_i_data_"}, "the Q.931 debugging of Comware or VRP", "paste that of `debugging isdn q921`, which has the hex", hexForm},
	{[]string{"q931pdu ="}, "the decoding of OpenH323 or GnuGk", "capture TCP port 1720 instead", hexForm},
	{[]string{"!setup", "!disconn", "!relcompl"}, "the trace of a 2N gateway", "paste the hex of each frame", hexForm},
	{[]string{"pstn recv <--", "pstn send -->"}, "the syslog of an AudioCodes gateway", "turn on its ISDN trace, and paste the hex of each frame", hexForm},
	{[]string{"cc_api_call_setup_ind"}, "Cisco's `debug voip ccapi`", "paste the output of `debug isdn q931`", ciscoForm},
	{[]string{"enters state"}, "libpri's log of call states", "paste the output of `pri set debug on span N`", libpriForm},
	{
		[]string{"cs: setup", "cs: releaseComplete", "func=UI |", "func=SABME |", "N(S)=0 |", "N(S)=1 |", "N(S)=2 |"},
		"Wireshark's list of packets", "give pinx the capture itself, or paste the output of `tshark -V -x`", wiresharkForm,
	},
	{[]string{"protocol discriminator"}, "a decoding into words", "paste the hex of each frame, or give a capture", wiresharkForm},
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
					return (d.form == hexForm || d.form == layout.beside) && max(d.Line-line, line-d.lastLine) <= nearby
				}
				return true
			}})
		}
	}
	return all
}
