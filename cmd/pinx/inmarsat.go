package main

import (
	"cmp"
	"context"
	"strings"

	"github.com/spf13/pflag"

	"pinx/internal/explain"
	"pinx/internal/inmarsat"
	"pinx/numbering"
)

var inmarsatFormats = map[string]inmarsat.Number{
	"a": {System: inmarsat.A, Service: inmarsat.Maritime}, "a-fax": {System: inmarsat.A, Service: inmarsat.Fax}, "a-x25": {System: inmarsat.A, Service: inmarsat.PacketData},
	"national-group": {System: inmarsat.A, Service: inmarsat.NationalGroup}, "fleet-group": {System: inmarsat.A, Service: inmarsat.FleetGroup},
	"selected-group": {System: inmarsat.A, Service: inmarsat.SelectedGroup}, "area-group": {System: inmarsat.A, Service: inmarsat.AreaGroup},
	"b": {System: inmarsat.B, Service: inmarsat.Maritime},
	"c": {System: inmarsat.C, Service: inmarsat.Maritime}, "c-land": {System: inmarsat.C, Service: inmarsat.Land},
	"m": {System: inmarsat.M, Service: inmarsat.Maritime}, "m-land": {System: inmarsat.M, Service: inmarsat.Land},
	"aero":           {System: inmarsat.Aeronautical, Service: inmarsat.Primary},
	"aero-alternate": {System: inmarsat.Aeronautical, Service: inmarsat.Alternate},
	"aero-facility":  {System: inmarsat.Aeronautical, Service: inmarsat.SpecialFacility},
}

var inmarsatCommand = &command{
	name: "inmarsat", operands: "OCEAN FORMAT", fewest: 2, most: 2,
	summary: "Build an INMARSAT number from its parts (E.215, 1993)",
	about: `OCEAN is atlantic-east, pacific, indian or atlantic-west. FORMAT and its parts:
  a, a-fax, a-x25               --ship
  b, c, m                       --ship, --on-board
  c-land, m-land                --mcc, --serial
  national-group, fleet-group   --mid, and for a fleet --serial
  selected-group, area-group    --serial
  aero                          --icao
  aero-alternate                --serial, --on-board
  aero-facility                 --serial
` + "`pinx number` takes one apart.",
	examples: []string{"inmarsat pacific b --ship 211234000 --on-board 10", "inmarsat indian aero --icao 3C6444"},
	define: func(flags *pflag.FlagSet) action {
		var n inmarsat.Number
		flags.StringVar(&n.Ship, "ship", "", "the ship station identity, or in A the ship's 7 `DIGITS`")
		flags.StringVar(&n.OnBoard, "on-board", "", "the two on-board `DIGITS`")
		flags.StringVar(&n.MID, "mid", "", "the maritime identification `DIGITS` of a group")
		flags.StringVar(&n.MCC, "mcc", "", "the mobile country `CODE`")
		flags.StringVar(&n.ICAO, "icao", "", "the aircraft's 24-bit address, in `HEX`")
		flags.StringVar(&n.Serial, "serial", "", "the `DIGITS` of a group, station or facility")
		o := defineOutputs(flags)
		return func(_ context.Context, c *console, operands []string) error {
			oceans := map[string]inmarsat.Ocean{}
			for _, ocean := range inmarsat.Oceans {
				oceans[strings.ToLower(ocean.Name())] = ocean
			}
			ocean, badOcean := choose("ocean region", operands[0], oceans)
			format, badFormat := choose("format", operands[1], inmarsatFormats)
			n.Ocean, n.System, n.Service = ocean, format.System, format.Service
			digits, err := n.Digits()
			if err = cmp.Or(badOcean, badFormat, err); err != nil {
				return usageError{err}
			}
			return o.explain(c, explain.Number(numbering.Number{NPI: numbering.E164, TON: numbering.International, Digits: numbering.DigitsOf(digits)}))
		}
	},
}
