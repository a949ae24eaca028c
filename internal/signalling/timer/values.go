package timer

import "time"

// Values are the timer values of Q.921 and Q.931 at one end of an interface.
type Values struct {
	T200 time.Duration // a frame awaits acknowledgement; also T201, for a TEI check
	T202 time.Duration // a TEI request awaits its answer
	T203 time.Duration // the link has been silent
	T301 time.Duration // ALERTING awaits CONNECT
	T302 time.Duration // overlap receiving awaits a digit
	T303 time.Duration // SETUP awaits any answer
	T304 time.Duration // overlap sending awaits CALL PROCEEDING
	T305 time.Duration // DISCONNECT awaits RELEASE
	T308 time.Duration // RELEASE awaits RELEASE COMPLETE
	T309 time.Duration // an active call awaits the return of the data link
	T310 time.Duration // CALL PROCEEDING awaits ALERTING or CONNECT
	T313 time.Duration // CONNECT awaits CONNECT ACKNOWLEDGE
	T316 time.Duration // RESTART awaits RESTART ACKNOWLEDGE
	T322 time.Duration // STATUS ENQUIRY awaits STATUS
}

// QSIG returns the defaults between two PINXs. They are unverified: see docs/call-control.md.
func QSIG() Values {
	const s = time.Second
	return Values{
		T200: s, T202: 2 * s, T203: 10 * s,
		T301: 180 * s, T302: 15 * s, T303: 4 * s, T304: 20 * s, T305: 30 * s, T308: 4 * s,
		T309: 90 * s, T310: 30 * s, T313: 4 * s, T316: 120 * s, T322: 4 * s,
	}
}

// Network returns the defaults of the DSS1 network side.
func Network() Values {
	v := QSIG()
	v.T310 = 10 * time.Second
	return v
}

// User returns the defaults of the DSS1 user side. T301 is longer than the
// network's, so that it is the network that reports no answer.
func User() Values {
	v := QSIG()
	v.T301, v.T304, v.T310 = 300*time.Second, 30*time.Second, 120*time.Second
	return v
}

// ByName returns the values by their names in lower case, for setting them.
func (v *Values) ByName() map[string]*time.Duration {
	return map[string]*time.Duration{
		"t200": &v.T200, "t202": &v.T202, "t203": &v.T203, "t301": &v.T301, "t302": &v.T302, "t303": &v.T303, "t304": &v.T304,
		"t305": &v.T305, "t308": &v.T308, "t309": &v.T309, "t310": &v.T310, "t313": &v.T313, "t316": &v.T316, "t322": &v.T322,
	}
}
