package variednet

import (
	"fmt"
	"slices"
)

func (b *builder) link(name string, ends ...string) keys {
	l := keys{"name": name, "ends": ends}
	b.may(2, l, "overlap", true)
	b.may(6, l, "channels", 2, 23)
	b.may(6, l, "channel_numbers", "logical")
	b.may(20, l, "faults", keys{"restarts": "2500ms"})
	b.vary(l)
	b.links = append(b.links, l)
	return l
}

func (b *builder) addTie(name string, s, other *site) {
	ends := []string{s.name, other.name}
	b.Shuffle(2, func(i, j int) { ends[i], ends[j] = ends[j], ends[i] })
	l := b.link(name, ends...)
	b.may(3, l, "diversion", "reroute")
	b.may(2, l, "format", "lowest", "complete", "implicit", "e164")
	b.may(8, s.keys, "routes", keys{"to": b.complete(other.region, fmt.Sprint(1+slices.Index(b.sites, other))), "via": name})
}

func (b *builder) addCarrier() {
	carrier := keys{"kind": "public", "country": b.code, "international_prefix": b.international}
	near := keys{"number": b.outside("6696912")}
	if b.area != "" {
		b.may(2, near, "area", b.area)
	}
	carrier["subscribers"] = keys{"near": near}
	if b.national != "" {
		carrier["national_prefix"] = b.national
	}
	b.may(5, carrier, "subaddress_limit", 0, 4)
	b.may(2, carrier, "services", keys{"help": keys{"number": b.emergency}})
	b.nodes["carrier"] = carrier
	b.nodes["abroad"] = keys{"kind": "public", "country": "33", "subscribers": keys{"far": keys{"number": "+33536490123"}}}
	for i := range 1 + b.IntN(2) {
		gateway := pick(b, b.sites...)
		b.arrangeTrunk(b.link(fmt.Sprint("t", i), gateway.name, "carrier"), i, gateway)
		if s := pick(b, b.sites...); s == gateway {
			b.may(4, s.keys, "routes", keys{"to": "public", "via": "carrier"}, keys{"to": "emergency", "via": "carrier"})
		}
	}
}

// arrangeTrunk gives most sites a block of 100 DDI numbers.
func (b *builder) arrangeTrunk(l keys, index int, gateway *site) {
	var blocks []keys
	for i, s := range b.sites {
		block := keys{"public": b.outside(fmt.Sprintf("23%d5%d00", index, i+1)), "private": b.complete(s.region, fmt.Sprint(i+1, "00")), "count": 100}
		if s == gateway || !b.oneIn(3) {
			blocks = append(blocks, block)
		} else if b.oneIn(2) {
			l["present"] = keys{"private": block["private"], "count": 100, "as": b.outside(fmt.Sprintf("23%d5%d00", index, 1+slices.Index(b.sites, gateway)))}
		}
	}
	open := b.top == 0 && b.oneIn(3)
	if l["ddi"] = blocks; open {
		l["ddi"] = append(blocks, keys{"public": b.outside(fmt.Sprintf("24%d5", index)), "open": true})
	}
	formats := []any{"national", "international", "implicit"}
	if b.area != "" {
		l["area"], formats = b.area, append(formats, "subscriber")
	}
	b.may(2, l, "called_format", formats...)
	if !open && b.may(2, l, "ddi_digits", 3, 4, 7) {
		formats = append(formats, "partial")
	}
	b.may(2, l, "ddi_format", formats...)
	b.may(2, l, "calling_format", formats...)
	b.may(4, l, "forwarded_calling", "caller")
	b.may(4, l, "screening", false)
	b.may(4, l, "default", blocks[0]["public"])
	b.may(5, l, "intercept", b.complete(b.users[0].region, b.users[0].local))
	b.may(8, l, "rewrite", keys{"from": gateway.name, "number": "calling", "match": "+" + b.code, "strip": len(b.code), "ton": "national"},
		keys{"from": gateway.name, "number": "connected", "match": "national:" + b.area + "2", "prepend": b.code, "ton": "international"},
		keys{"from": gateway.name, "number": "calling", "cisco": `rule 1 /^\(.*\)5..0$/ /\15100/`})
}

// addPartner may add a second PISN, which knows the users of the first site.
func (b *builder) addPartner() {
	if !b.pnp || !b.oneIn(3) {
		return
	}
	b.pisns["theirs"] = keys{}
	for _, s := range b.sites {
		s.keys["pisn"] = "ours"
	}
	b.nodes["partner"] = keys{"pisn": "theirs", "accesses": keys{"guest": keys{"number": "20"}}}
	first := b.sites[0]
	l := b.link("border", pick(b, b.sites...).name, "partner")
	b.may(3, l, "format", "complete", "implicit")
	l["mapping"] = []keys{
		{"pisn": "theirs", "number": "20", "as": b.complete(first.region, "520")},
		{"pisn": "ours", "number": b.complete(first.region, "100"), "as": "700", "count": 100},
	}
	b.users = append(b.users, user{local: "520", region: first.region})
}
