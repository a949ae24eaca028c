package anatomy

import (
	"pinx/internal/digits/inmarsat"
	"pinx/numbering"
)

// asINMARSAT takes a number apart by E.215, if it has one of that plan's country codes.
func asINMARSAT(n numbering.Number) (parts inmarsat.Number, is bool, err error) {
	if n.NPI != numbering.E164 || n.TON != numbering.International || !n.Digits.HasPrefix(numbering.DigitsOf("87")) {
		return parts, false, nil
	}
	parts, err = inmarsat.Parse(n.Digits.String())
	return parts, parts.Ocean != "", err
}

func (e *Explanation) addINMARSAT(n inmarsat.Number, valid bool) {
	e.Add("ocean", "%s Ocean Region (%s)", n.Ocean.Name(), n.Ocean)
	if n.System != "" {
		e.Add("system", "INMARSAT-%s", n.System)
	}
	if !valid {
		return
	}
	ship, service, onBoard := "ship station identity", "service", n.OnBoard
	if n.System == inmarsat.A {
		ship = "ship"
	}
	if n.Service.IsGroup() {
		service = "group category"
	}
	if onBoard != "" && n.System != inmarsat.Aeronautical {
		onBoard += " (station " + onBoard[:1] + ", instrument " + onBoard[1:] + ")"
	}
	for _, part := range []Part{
		{service, string(n.Service)}, {ship, n.Ship}, {"MID", n.MID}, {"mobile country code", n.MCC},
		{"ICAO address", n.ICAO}, {"serial", n.Serial}, {"on-board digits", onBoard},
	} {
		if part.Value != "" {
			e.Parts = append(e.Parts, part)
		}
	}
	if n.Service == inmarsat.PacketData {
		e.Add("note", "it is for interworking units, and cannot be dialled from the ISDN (E.215 table 3)")
	}
}
