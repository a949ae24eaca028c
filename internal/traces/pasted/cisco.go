package pasted

import (
	"encoding/hex"
	"fmt"
	"regexp"
	"strings"

	"pinx/ie"
	"pinx/q931"
)

var (
	ciscoHeader  = regexp.MustCompile(`(?:ISDN\s+(\S+?):?\s+(?:Q931:\s*)?)?\b(TX|RX)\s*(?:->|<-)\s*(\w+)\s+pd\s*=\s*(\d+)(?:\s+callref\s*=\s*(?:0x([0-9A-Fa-f]+))?)?`)
	ciscoElement = regexp.MustCompile(`([A-Za-z][\w/ -]*?)\s+i\s*=\s*(.*)`)
	ciscoCodeset = regexp.MustCompile(`IE 0x([0-9A-Fa-f]{1,2})$`)
	ciscoShift   = regexp.MustCompile(`(?i)(non-?)?(locking )?shift to codeset ([0-7])`)
	ciscoStamp   = regexp.MustCompile(`^(?:.*\d\d:\d\d:\d\d[\d.]*(?: [A-Za-z]+)?:|\s*\d+[wdy]\d+[dhw]:)?[\s>]*`)
	ciscoWrapped = regexp.MustCompile(`^[0-9A-F]+(?:$|,| - )`)
	ciscoValue   = regexp.MustCompile(`^[\s,]*(?:0x([0-9A-Fa-f]*)|'(.*?)'(?:\s*$|,|\s+-))`)
	mailLink     = regexp.MustCompile(`\s*<(?:tel|callto):[^>]*>`)
)

var ciscoMessages = map[string]q931.Type{
	"ALERTING": q931.Alerting, "CALL_PROC": q931.CallProceeding, "PROGRESS": q931.Progress, "SETUP": q931.Setup, "CONNECT": q931.Connect,
	"SETUP_ACK": q931.SetupAcknowledge, "CONNECT_ACK": q931.ConnectAcknowledge, "DISCONNECT": q931.Disconnect, "RESTART": q931.Restart,
	"RELEASE": q931.Release, "RESTART_ACK": q931.RestartAcknowledge, "RELEASE_COMP": q931.ReleaseComplete, "FACILITY": q931.Facility,
	"NOTIFY": q931.Notify, "STATUS_ENQ": q931.StatusEnquiry, "INFORMATION": q931.Information, "INFO": q931.Information, "STATUS": q931.Status,
	"USER_INFO": 0x20, "REGISTER": 0x64, "CONGESTION_CONTROL": 0x79, "HOLD": 0x24, "HOLD_ACK": 0x28, "HOLD_REJ": 0x30,
	"RETRIEVE": 0x31, "RETRIEVE_ACK": 0x33, "RETRIEVE_REJ": 0x37, "SUSPEND": 0x25, "SUSPEND_ACK": 0x2d, "SUSPEND_REJ": 0x21,
	"RESUME": 0x26, "RESUME_ACK": 0x2e, "RESUME_REJ": 0x22,
}

// ciscoElements knows each element by how its name starts, since versions shorten the names differently.
var ciscoElements = []struct {
	start string
	id    ie.ID
}{
	{"bearer", ie.BearerID}, {"cause", ie.CauseID}, {"call state", ie.CallStateID}, {"call id", 0x10}, {"channel", ie.ChannelID},
	{"facility", ie.FacilityID}, {"progress", ie.ProgressID}, {"net", 0x20}, {"notif", ie.NotificationID}, {"display", ie.DisplayID},
	{"date", 0x29}, {"keypad", ie.KeypadID}, {"signal", 0x34}, {"connected sub", ie.ConnectedSubaddressID}, {"connected", ie.ConnectedNumberID},
	{"calling party sub", ie.CallingSubaddressID}, {"calling party", ie.CallingNumberID}, {"called party sub", ie.CalledSubaddressID},
	{"called party", ie.CalledNumberID}, {"original called", 0x73}, {"redirecting", ie.RedirectingNumberID},
	{"redirection", ie.RedirectionNumberID}, {"transit net", 0x78}, {"restart", ie.RestartID}, {"low layer", ie.LowLayerID},
	{"high layer", ie.HighLayerID}, {"user", ie.UserUserID},
}

// cisco is the message in hand. Cisco names the elements, and gives neither identifier nor length.
type cisco struct {
	item  *Item
	id    ie.ID
	value string // of the element in hand, which the next line may continue
	open  bool
}

func (t *trace) readCisco(line string) bool {
	c := &t.cisco
	if strings.Contains(line, "pd") {
		if parts := ciscoHeader.FindStringSubmatch(line); parts != nil {
			t.flushCisco()
			t.startCisco(parts[1], parts[2] == "TX", parts[3], parts[4], parts[5])
			return true
		}
	}
	if c.item == nil {
		return false
	}
	text := strings.TrimSpace(mailLink.ReplaceAllString(ciscoStamp.ReplaceAllString(line, ""), ""))
	if c.open && len(c.value) < longestLine && (ciscoWrapped.MatchString(text) || strings.HasSuffix(c.value, ",") && ciscoValue.MatchString(text)) {
		c.value += text
		return true
	}
	t.closeElement()
	switch shift, element := ciscoShift.FindStringSubmatch(text), ciscoElement.FindStringSubmatch(text); {
	case strings.Contains(text, "Q921") || len(c.item.Octets) > longestLine: // what follows is of the data link
		t.flushCisco()
	case strings.EqualFold(text, "Sending Complete"):
		c.item.Octets = append(c.item.Octets, byte(ie.SendingCompleteID))
	case shift != nil && shift[1] == "" && shift[2] != "":
		c.item.Octets = append(c.item.Octets, 0x90|byte(number(shift[3], 10)))
	case shift != nil:
		c.item.Octets = append(c.item.Octets, 0x98|byte(number(shift[3], 10)))
	case element != nil:
		t.openElement(element[1], element[2])
	}
	return true
}

func (t *trace) startCisco(link string, sent bool, name, discriminator, reference string) {
	kind, known := ciscoMessages[name]
	octets, err := hex.DecodeString(strings.Repeat("0", len(reference)%2) + reference)
	if !known || err != nil || discriminator != "8" {
		t.notice(t.line, fmt.Sprintf("%s with pd = %s is not a message that is known here", name, discriminator))
		return
	}
	t.cisco.item = t.start(link, sent)
	t.cisco.item.Octets = append(append([]byte{0x08, byte(len(octets))}, octets...), byte(kind))
}

func (t *trace) openElement(name, value string) {
	c := &t.cisco
	c.value, c.open = value, true
	if parts := ciscoCodeset.FindStringSubmatch(name); parts != nil {
		c.id = ie.ID(number(parts[1], 16))
		return
	}
	for _, e := range ciscoElements {
		if strings.HasPrefix(strings.ToLower(name), e.start) {
			c.id = e.id
			return
		}
	}
	c.open, c.item.Remark = false, fmt.Sprintf("the element %q is not known by that name, and is left out", name)
}

// closeElement reads the contents: runs of hex and of quoted characters, in any order.
func (t *trace) closeElement() {
	c := &t.cisco
	if !c.open {
		return
	}
	var contents []byte
	rest := c.value
	for ciscoValue.MatchString(rest) {
		parts := ciscoValue.FindStringSubmatch(rest)
		octets, err := hex.DecodeString(parts[1])
		if rest, contents = rest[len(parts[0]):], append(append(contents, octets...), parts[2]...); err != nil {
			c.item.Remark = fmt.Sprintf("the hex of %s ends in half an octet", c.id)
		}
	}
	if strings.HasPrefix(strings.TrimLeft(rest, ", "), "'") {
		c.item.Remark = fmt.Sprintf("the text of %s has no closing quote, and is left out", c.id)
	}
	if len(contents) > ie.MaxContents {
		contents, c.item.Remark = contents[:ie.MaxContents], fmt.Sprintf("%s is longer than an element can be", c.id)
	}
	c.open, c.item.Octets = false, append(append(c.item.Octets, byte(c.id), byte(len(contents))), contents...)
}

func (t *trace) flushCisco() {
	if t.cisco.item != nil {
		t.closeElement()
		t.finish(t.cisco.item)
		t.cisco.item = nil
	}
}
