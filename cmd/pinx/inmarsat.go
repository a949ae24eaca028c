package main

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"pinx/internal/digits/inmarsat"
	"pinx/internal/wording/anatomy"
	"pinx/numbering"
)

// An inmarsatFormat is a kind of number, and the parts that it takes.
type inmarsatFormat struct {
	system  inmarsat.System
	service inmarsat.Service
	takes   string
}

var inmarsatFormats = map[string]inmarsatFormat{
	"a":              {inmarsat.A, inmarsat.Maritime, "--ship of 7 digits"},
	"a-fax":          {inmarsat.A, inmarsat.Fax, "--ship of 7 digits"},
	"a-x25":          {inmarsat.A, inmarsat.PacketData, "--ship of 7 digits"},
	"national-group": {inmarsat.A, inmarsat.NationalGroup, "--mid"},
	"fleet-group":    {inmarsat.A, inmarsat.FleetGroup, "--mid, and --serial of 5 digits"},
	"selected-group": {inmarsat.A, inmarsat.SelectedGroup, "--serial of 6 digits"},
	"area-group":     {inmarsat.A, inmarsat.AreaGroup, "--serial of 5 digits"},
	"b":              {inmarsat.B, inmarsat.Maritime, "--ship of 9 digits, and any --on-board"},
	"c":              {inmarsat.C, inmarsat.Maritime, "--ship of 9 digits, and any --on-board"},
	"m":              {inmarsat.M, inmarsat.Maritime, "--ship of 9 digits, and any --on-board"},
	"c-land":         {inmarsat.C, inmarsat.Land, "--mcc, and --serial of 4 digits"},
	"m-land":         {inmarsat.M, inmarsat.Land, "--mcc, and --serial of 4 digits; as 9-1234 for the series 69"},
	"aero":           {inmarsat.Aeronautical, inmarsat.Primary, "--icao"},
	"aero-alternate": {inmarsat.Aeronautical, inmarsat.Alternate, "--serial of 6 digits, and --on-board"},
	"aero-facility":  {inmarsat.Aeronautical, inmarsat.SpecialFacility, "--serial"},
}

func listFormats() (list string) {
	for _, name := range slices.Sorted(maps.Keys(inmarsatFormats)) {
		list += fmt.Sprintf("  %-16s%s\n", name, inmarsatFormats[name].takes)
	}
	return list
}

var inmarsatCommand = &command{
	name: "inmarsat", operands: "OCEAN FORMAT", fewest: 2, most: 2,
	summary:  "Build an INMARSAT number from its parts (E.215, 1993)",
	about:    "OCEAN is atlantic-east, pacific, indian or atlantic-west. Each FORMAT takes:\n" + listFormats() + "`pinx number` takes a number apart.",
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
			n.Ocean, n.System, n.Service = ocean, format.system, format.service
			digits, err := n.Digits()
			if bad := cmp.Or(badOcean, badFormat); bad != nil {
				return usageError{bad}
			} else if err != nil {
				return usagef("%s takes %s; %w", operands[1], format.takes, err)
			}
			return o.explain(c, anatomy.Number(numbering.Number{NPI: numbering.E164, TON: numbering.International, Digits: numbering.DigitsOf(digits)}))
		}
	},
}
