// Package variednet makes seeded random topologies that use every setting that the
// standards permit, with real countries' prefixes and areas. No node of one misbehaves,
// so a judge that finds fault with it is wrong.
package variednet

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"pinx/internal/testkit"
)

// keys is a map of the topology file.
type keys map[string]any

// A country is a public network, and one area in it.
type country struct{ code, national, international, area, emergency string }

var countries = []country{
	{"49", "0", "00", "30", "112"},
	{"44", "0", "00", "20", "999"},
	{"1", "1", "011", "303", "911"},
	{"7", "8", "810", "812", "112"}, // the area starts as the prefix does
	{"39", "", "00", "06", "112"},   // and here as other countries' prefixes do
	{"34", "", "00", "", "112"},
	{"36", "06", "00", "1", "112"},
	{"61", "0", "0011", "2", "000"},
}

// Network is a topology.
type Network struct {
	YAML           []byte
	NationalPrefix string // of its country
}

type builder struct {
	*rand.Rand
	country
	top          int // the highest level
	pnp, dialled bool
	binary       bool // a binary plan is native
	public       string

	pisn, pisns, nodes keys
	links              []keys
	regions            []region
	sites              []*site
	users              []user
}

// A region is of level 0. Its codes are those of the regions that hold it, from the top, and its own.
type region struct {
	name  string
	codes []string
}

type site struct {
	name   string
	region region
	keys   keys
}

type user struct {
	name, local string
	region      region
}

// New returns the network for a seed.
func New(seed uint64) Network {
	b := &builder{Rand: rand.New(rand.NewPCG(seed, 8)), nodes: keys{}}
	b.country = pick(b, countries...)
	b.addPISN()
	for i := range 1 + b.IntN(4) {
		b.addSite(i)
	}
	b.addCarrier()
	b.addPartner()
	b.addDialling()
	file := keys{"seed": seed, "pisns": b.pisns, "nodes": b.nodes, "links": b.links, "calls": b.calls()}
	b.may(5, file, "timers", keys{"t302": "10s", "t303": "5s", "t305": "4s", "t308": "6s", "t310": "40s"})
	return Network{testkit.Must(json.MarshalIndent(file, "", " ")), b.national}
}

func pick[T any](b *builder, items ...T) T { return items[b.IntN(len(items))] }

func (b *builder) oneIn(n int) bool { return b.IntN(n) == 0 }

// may sets a key, one time in n, to one of some values.
func (b *builder) may(n int, in keys, key string, values ...any) bool {
	set := b.oneIn(n)
	if set {
		in[key] = pick(b, values...)
	}
	return set
}

// complete returns the complete number that goes with a local one.
func (b *builder) complete(r region, local string) string {
	return []string{"local:", "level1:", "level2:"}[b.top] + strings.Join(r.codes, "") + local
}

// outside returns a public number of the area.
func (b *builder) outside(subscriber string) string { return "+" + b.code + b.area + subscriber }

func (b *builder) addPISN() {
	plans := pick(b, "pnp implicit", "pnp implicit", "pnp implicit e164", "pnp implicit dcc icd", "pnp", "implicit")
	b.pisn = keys{"plans": strings.Fields(plans)}
	b.pisns = keys{"ours": b.pisn}
	b.pnp, b.dialled, b.binary = strings.Contains(plans, "pnp"), strings.Contains(plans, "implicit"), strings.Contains(plans, "dcc")
	if b.top = b.IntN(3); b.top > 0 {
		b.pisn["regions"] = b.grow("r", nil)
	} else {
		b.regions = []region{{}}
	}
	if b.dialled {
		prefixes := pick(b, [3]string{"0", "8", "9"}, [3]string{"9", "6", "70"}, [3]string{"0", "81", "82"})
		b.public = prefixes[0]
		stated := keys{"public": b.public}
		for level := 1; level <= b.top; level++ {
			stated[fmt.Sprint("level", level)] = prefixes[level]
		}
		b.pisn["prefixes"] = stated
		b.may(3, b.pisn, "service_codes", keys{"restrict": "*31#", "present": "#31#"})
	}
	b.may(3, b.pisn, "e164_to_pnp", true)
	b.may(5, b.pisn, "transit_limit", 10)
	if b.may(6, b.pisn, "country", b.code) {
		b.pisn["international_prefix"] = b.international
		for key, value := range map[string]string{"national_prefix": b.national, "area": b.area} {
			if value != "" {
				b.pisn[key] = value
			}
		}
	}
}

// grow returns the regions within one, whose codes differ in their first digit and in length.
func (b *builder) grow(name string, codes []string) keys {
	within := keys{}
	for i := range 1 + b.IntN(2) {
		r := region{fmt.Sprint(name, i), append(codes[:len(codes):len(codes)], fmt.Sprint(3+i)+pick(b, "", "0", "89"))}
		entry := keys{"code": r.codes[len(codes)]}
		if within[r.name] = entry; len(r.codes) < b.top {
			entry["regions"] = b.grow(r.name, r.codes)
		} else {
			b.regions = append(b.regions, r)
		}
	}
	return within
}

// addSite adds a PINX. Its numbers have three digits, of which the first is its own.
func (b *builder) addSite(index int) {
	accesses := keys{}
	s := &site{fmt.Sprint("n", index), pick(b, b.regions...), keys{"accesses": accesses}}
	if b.top > 0 {
		s.keys["region"] = s.region.name
	}
	var members []string
	for i := range 1 + b.IntN(4) {
		u := user{fmt.Sprintf("u%d%d", index, i), fmt.Sprintf("%d%d0", index+1, i), s.region}
		name := u.name
		access := b.access(&u)
		if b.top > 0 && b.oneIn(8) {
			u.region = pick(b, b.regions...)
			access["region"] = u.region.name
		}
		if accesses[name] = access; u.name == name {
			members = append(members, name)
		}
		b.users = append(b.users, u)
	}
	if local := fmt.Sprintf("%d90", index+1); len(members) > 0 && b.may(3, s.keys, "groups", keys{"hunt-" + s.name: keys{"number": local, "members": members}}) {
		b.users = append(b.users, user{local: local, region: s.region})
	}
	b.may(4, s.keys, "supports", keys{"overlap": true, "presentation": true, "restriction": true, "restart": true}, keys{"restart": false, "overlap": false})
	b.may(6, s.keys, "timers", keys{"t302": "12s", "t313": "5s"})
	if b.area != "" {
		b.may(6, s.keys, "area", b.area, "40")
	}
	for i := range min(index, 1+b.IntN(2)) {
		other := pick(b, b.sites...)
		b.addTie(fmt.Sprintf("q%d%d", index, i), s, other)
	}
	b.nodes[s.name], b.sites = s.keys, append(b.sites, s)
}

func (b *builder) access(u *user) keys {
	a := keys{}
	stem := u.local[:2]
	switch b.IntN(4) {
	case 0:
		a["numbers"], u.name = stem+"0-"+stem+"5", u.name+"/"+u.local
		b.may(3, a, "except", stem+"3")
	case 1:
		b.arrangeMSN(a, stem)
	default:
		a["number"] = u.local
		if b.binary {
			b.may(2, a, "aliases", "nsap:"+pick(b, "39276f", "470005")+strings.Repeat("0", 28)+u.local+"000")
		}
		b.may(6, a, "terminals", keys{"t": keys{"restrict": true}}, keys{"t": keys{"subaddress": "ia5:1"}, "other": keys{}})
	}
	if a["terminals"] == nil {
		b.may(4, a, "answer", "busy", "reject", "never", "silent")
		b.may(6, a, "hang_up_after", "200ms")
		b.may(6, a, "answer_after", "0s")
		b.may(8, a, "bearers", "speech")
		if !b.may(6, a, "bus", true) {
			b.may(6, a, "channels", 23, 30)
		}
	}
	b.may(2, a, "identification", "explicit", "complete", "implicit", "e164", "none")
	if b.dialled {
		b.may(6, a, "forward", keys{"always": "100"}, keys{"busy": b.outside("6696912"), "no_reply": "110", "after": "5s"})
	}
	b.may(4, a, "display_name", "Zoë "+u.local)
	b.may(5, a, "clir", "by_default", "permanent")
	b.may(6, a, "colr", "permanent")
	b.vary(a)
	return a
}

func (b *builder) arrangeMSN(a keys, stem string) {
	formats := []any{"unknown"}
	if b.pnp {
		formats = append(formats, "pnp", "local", []string{"local", "level1", "level2"}[b.top])
	}
	second := keys{"number": stem + "1"}
	b.may(2, second, "format", formats...)
	if !b.may(2, a, "msn_format", formats...) && second["format"] == nil {
		b.may(2, a, "msn_digits", 1, 2)
	}
	a["msn"] = []any{stem + "0", second}
	b.may(3, a, "default", stem+"1")
	b.may(2, a, "terminals", keys{"first": keys{"msn": stem + "0"}, "second": keys{"msn": stem + "1"}})
}

// vary sets what any interface may have.
func (b *builder) vary(i keys) {
	if b.pnp {
		b.may(10, i, "binary", true)
	}
	b.may(20, i, "interworking", true)
	b.may(20, i, "subaddresses", keys{"inside": "ia5:1", "outside": "user:01"})
	b.may(20, i, "timers", keys{"t303": "6s"})
	b.may(15, i, "faults", keys{"delay": "150ms"}, keys{"loss": "5%"}, keys{"cuts": keys{"at": "2s", "until": "20s"}}, keys{"stalls": keys{"at": "1s", "until": "12s"}})
}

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

func (b *builder) addDialling() {
	if !b.dialled {
		return
	}
	first := b.users[0]
	b.may(3, b.pisn, "short_numbers", keys{"*1": b.complete(first.region, first.local), "abbreviated:12": b.outside("6696912")})
	b.may(3, b.pisn, "emergency", b.emergency)
	rules := []keys{
		{"match": b.public + b.international + "33 !", "bar": true},
		{"match": "2XX", "from": strings.Split(first.name, "/")[0], "bar": true},
		{"match": "57 XXX", "strip": 2, "as": "local", "restrict": true},
		{"match": "58", "strip": 2, "prepend": b.code + b.area + "6696912", "as": "international"},
	}
	b.may(3, pick(b, b.pisn, b.sites[0].keys), "dialling", rules)
}

func (b *builder) calls() (all []keys) {
	callers := []string{"near", "far"}
	numbers := []string{b.outside("6696912"), "+33536490123", b.outside("2305100"), b.outside("2305177"), b.outside("2405110")}
	for _, u := range b.users {
		if numbers = append(numbers, b.complete(u.region, u.local), u.local, "pnp:"+u.local); u.name != "" {
			callers = append(callers, u.name)
		}
	}
	if b.dialled {
		numbers = append(numbers, "*1", "*31#100", "57100", "58", b.public+b.emergency,
			b.public+b.national+b.area+"6696912", b.public+b.international+"33536490123#")
	}
	if b.pisn["emergency"] != nil {
		numbers = append(numbers, b.emergency)
	}
	for range 10 {
		c := keys{"from": pick(b, callers...), "dial": pick(b, numbers[:5]...)}
		if c["from"] != "near" && c["from"] != "far" {
			c["dial"] = pick(b, numbers...)
		}
		b.may(3, c, "at", "0s", "1s", "1001ms", "2s")
		b.may(3, c, "overlap", true)
		b.may(4, c, "restrict", true)
		b.may(4, c, "calling", "1", "11", "110", "local:111", "national:21")
		b.may(4, c, "subaddress", "ia5:1", "bcd:123", "user:01")
		b.may(4, c, "calling_subaddress", "ia5:1", "user:ff00")
		b.may(6, c, "give_up", "1ms", "3ms", "500ms")
		b.may(10, c, "transfer", "100")
		b.may(8, c, "bearer", "audio", "data")
		all = append(all, c)
	}
	return all
}
