package topology

import (
	"fmt"
	"strings"
	"testing"

	"pinx/internal/network/model"
)

func TestSocketsOfEquipment(t *testing.T) {
	for keys, want := range map[string]string{
		`connect: dahdi:16`:              "dahdi:16 unit 16/0 basic false",
		`connect: "DAHDI: 047"`:          "dahdi:47 unit 47/0 basic false",
		`connect: misdn:1, channels: 2`:  "misdn:1 unit 1/0 basic true",
		`connect: e1d:1/2`:               "e1d:1/2 unit 1/2 basic false",
		`connect: e1d:0/0@/run/a@b`:      "e1d:0/0@/run/a@b unit 0/0 basic false",
		`listen: l1oip:931, channels: 2`: "l1oip:127.0.0.1:931 unit 0/0 basic false",
		`listen: dahdi:16`:               "write `connect` in place of `listen`",
		`connect: dahdi:0`:               "write dahdi:CHANNEL",
		`connect: dahdi:/dev/dahdi/16`:   "write dahdi:CHANNEL",
		`connect: misdn:64`:              "write misdn:DEVICE",
		`connect: e1d:0`:                 "write e1d:INTERFACE/LINE",
		`connect: e1d:0/255`:             "write e1d:INTERFACE/LINE",
		`connect: e1d:0/0@`:              "write e1d:INTERFACE/LINE",
		`connect: l1oip:pbx`:             "write l1oip:HOST:PORT",
		`connect: zap:16`:                "dahdi:CHANNEL, misdn:DEVICE or e1d:INTERFACE/LINE",
		`connect: misdn:0, fcs: true`:    "misdn: has a framing of its own",
	} {
		file, err := Parse("t", fmt.Appendf(nil, "{nodes: {a: {}, b: {external: true}}, links: [{ends: [a, b], %s}]}", keys))
		got := fmt.Sprint(err)
		if err == nil {
			link := model.Open(model.Sealed(*file.Network)).Links[0]
			got = fmt.Sprintf("%s unit %d/%d basic %t", link.Socket, link.Socket.Unit, link.Socket.Line, link.Basic)
		}
		if !strings.Contains(got, want) {
			t.Errorf("%s\ngot  %s\nwant %s", keys, got, want)
		}
	}
}
