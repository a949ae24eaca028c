package editnet

import (
	"math/rand/v2"
	"regexp"
)

// template is a sound network with one of everything. A line that ends with a mark belongs to a part that may be left out.
const template = `
pisns:
  p:
    regions: {r: {code: "1"}, s: {code: "2"}} # !deep
    regions: {top: {code: "3", regions: {r: {code: "1"}, s: {code: "2"}}}} # deep
    prefixes: {level1: "8", level2: "9", public: "0"} # deep
    prefixes: {level1: "8", public: "0"} # !deep
    plans: [pnp, implicit, e164] # native
    service_codes: {restrict: "*31#", present: "#31#"} # codes
    short_numbers: {"*1": "+494066969"} # codes
    emergency: ["112"] # rescue
    dialling: # rules
      - {match: "7 [12] XX", strip: 1, as: level1} # rules
      - {match: "0 00 !", bar: true, from: [pool]} # rules
      - {match: "0 *6 !", strip: 3, prepend: "0", restrict: true} # rules
  q: {prefixes: {public: "0"}} # partner
  z: {} # partner chain
nodes:
  a:
    pisn: p
    region: r
    area: "30" # rescue
    accesses:
      ann: {number: "20", identification: implicit, display_name: Ann}
      pool: {numbers: "28-32", except: ["29", "31"]}
      desk: # bus
        msn: ["40", {number: "41"}, {number: "44"}] # bus
        terminals: {phone: {msn: ["40"], bearers: [speech, audio]}, fax: {answer_after: 2s}} # bus
    groups: {team: {number: "50", members: [ann, desk]}} # bus
    routes: [{to: "level1:2", via: [b, c]}] # ring
  b:
    pisn: p
    region: s
    area: "89" # rescue
    accesses:
      ben: {number: "20", clir: by_default} # codes
      ben: {number: "20"} # !codes
      bea: {number: "21", forward: {always: "8 1 20"}} # forward
      bo: {number: "22", answer: busy, forward: {busy: "0 040 66969", no_reply: "20"}} # forward
    routes: [{to: emergency, via: [pub]}, {to: public, via: [a, pub]}] # rescue
  c: {pisn: p, region: r} # ring
  d: {pisn: q, accesses: {dee: {number: "60"}}} # partner
  e: {pisn: z, accesses: {eve: {number: "70"}}} # partner chain
  t1: {pisn: p, region: s, accesses: {tom: {number: "26"}}} # twins
  t2: {pisn: p, region: s, accesses: {tim: {number: "27"}}} # twins
  pub:
    kind: public
    country: "49"
    national_prefix: "0"
    international_prefix: "00"
    subscribers: {out: {number: "+494066969", area: "40"}}
    services: {berlin: {number: "112", area: "30"}, munich: {number: "112", area: "89"}} # rescue
  abroad: {kind: public, country: "44", subscribers: {liz: {number: "+442079460"}}} # abroad
  sea: {kind: mssc, ocean: pacific, ships: {boat: {number: "1234567"}, fleet: {number: "021110001"}}} # sea
links:
  - ends: [a, b]
    subaddresses: [{inside: "ia5:1", outside: "ia5:2"}] # rewrite
    rewrite: [{from: a, number: called, match: "level1:299", strip: 3, prepend: "220"}] # rewrite
  - {ends: [a, c]} # ring
  - {ends: [c, b]} # ring
  - ends: [a, pub]
    area: "30"
    ddi:
      - {public: "+493077720", private: "20", count: 13}
      - {public: "+493077820", private: "level1:220", count: 3}
      - {public: "+4930555", open: true} # open
    intercept: "20" # open
    present: [{private: "30", count: 3, as: "+493077720"}] # open
    rewrite: [{from: a, number: called, cisco: 'rule 1 reject /^900/'}] # rewrite
  - {ends: [b, pub], area: "89", ddi: [{public: "+498988820", private: "20", count: 2}], ddi_digits: 2} # rescue
  - ends: [a, d] # partner
    mapping: # partner
      - {pisn: q, number: "60", as: "60", count: 2} # partner
      - {pisn: p, number: "20", as: "20"} # partner
  - {ends: [d, e], mapping: [{pisn: z, number: "70", as: "61"}, {pisn: q, number: "20", as: "25"}]} # partner chain
  - {ends: [b, t1]} # twins
  - {ends: [b, t2]} # twins
  - {ends: [pub, sea]} # sea
`

var markedLine = regexp.MustCompile(`(?m)^(.*) # (!?)(\w+) ?(\w*)\n`)

// assemble leaves out some parts of the template.
func assemble(random *rand.Rand) string {
	kept := map[string]bool{"": true}
	has := func(part string) bool {
		if _, decided := kept[part]; !decided {
			kept[part] = random.IntN(5) < 2
		}
		return kept[part]
	}
	return markedLine.ReplaceAllStringFunc(template, func(line string) string {
		parts := markedLine.FindStringSubmatch(line)
		if has(parts[3]) == (parts[2] == "") && has(parts[4]) {
			return parts[1] + "\n"
		}
		return ""
	})
}

const (
	localNumbers = `"20"|"21"|"23"|"30"|"41"|"2"|"200"|"81"|"112"|"60"|"712"`
	someDigits   = `"0"|"1"|"2"|"8"|"9"|"00"|"22"|"*"|""`
	counts       = `1|2|3|4|9`
	targets      = `"20"|"8 1 20"|"8 2 21"|"8 2 22"|"30"|"99"|"0 040 66969"|"0 030 77720"|"0 00 33 1234567"`
	areas        = `"30"|"89"|"40"|"3"`
	subaddresses = `"ia5:1"|"ia5:2"|"user:01020304"`
	rules        = `[{match: "2X", strip: 1, prepend: "3"}]|[{match: "0 !", bar: true}]|[{match: "[12]XX", as: level1}]|[{match: "0 4X XXXXX", strip: 1, as: national}]`
)

// values are what each key is set to, besides the words that the schema gives it. They are parted by bars.
var values = map[string]string{
	"topology.pisns": `{y: {}}`,
	"topology.nodes": `{f: {pisn: p, region: s, accesses: {fay: {number: "25"}}}}`,
	"topology.links": `[{ends: [a, b], name: second}]|[{ends: [b, pub], name: second}]|[{ends: [b, c], name: second}]`,

	"pisn.plans":                `[pnp, implicit, e164]|[pnp, implicit, dcc]`,
	"pisn.regions":              `{t: {code: "12"}}`,
	"pisn.prefixes":             `{public: "9"}|{level1: "2"}`,
	"pisn.dialling":             rules,
	"pisn.emergency":            `["110"]|["2"]|["20"]`,
	"pisn.transit_limit":        `0|1`,
	"pisn.short_numbers":        `{"*2": "+493077721"}|{"3": "+494066969"}|{"abbreviated:1": "+493077720"}|{"*9": "e164:112"}`,
	"pisn.service_codes":        `{restrict: "2"}|{restrict: "#31#", present: "*31#"}`,
	"pisn.country":              `"49"|"44"`,
	"pisn.national_prefix":      `"0"|"1"`,
	"pisn.international_prefix": `"00"|"011"`,
	"pisn.area":                 areas,
	"region.code":               someDigits + `|"123456789012345"`,
	"region.regions":            `{u: {code: "5"}}`,
	"prefixes.level1":           someDigits,
	"prefixes.level2":           someDigits,
	"prefixes.public":           someDigits,
	"service_codes.restrict":    `"#31#"|"*31#"|"2"|"*"`,
	"service_codes.present":     `"#31#"|"*31#"|"3"`,
	"dialling.match":            `"!"|"7 XXX"|"0 !"|"2X"|"8 2 !"|"*X#"|"0 0 4 !"`,
	"dialling.strip":            `0|1|2`,
	"dialling.prepend":          someDigits,
	"dialling.from":             `[ann]|[ben, pool]`,

	"node.pisn":                 `p|q`,
	"node.region":               `r|s`,
	"node.accesses":             `{new: {number: "24"}}|{new: {numbers: "200-202"}}`,
	"node.groups":               `{solo: {number: "51", members: [ben]}}|{solo: {number: "51", members: [ann]}}`,
	"node.routes":               `[{to: "level1:2", via: [c]}]|[{to: "level1:22", via: [a]}]|[{to: "+4930", via: [b]}]|[{to: "level1:2", via: [b, pub]}]|[{to: "+33", via: [b]}]|[{to: "level1:1", via: [t2]}]`,
	"node.dialling":             rules,
	"node.area":                 areas,
	"node.country":              `"49"|"33"`,
	"node.national_prefix":      `"0"|"1"|""`,
	"node.international_prefix": `"00"|"011"`,
	"node.subscribers":          `{kim: {number: "+493055"}}|{kim: {numbers: "+4989123458-+4989123461"}}`,
	"node.services":             `{rest: {number: "112"}}|{police: {number: "110"}}`,
	"node.subaddress_limit":     `0|2`,
	"node.ships":                `{tug: {number: "1234566"}}`,
	"service.number":            `"110"|"115"`,
	"service.area":              areas,
	"group.number":              localNumbers,
	"group.members":             `[desk, ann]|[desk]|[ann]`,
	"route.to":                  `public|emergency|"level1:2"|"level1:221"|"level1:1"|"+4940"|"+4930777"`,
	"route.via":                 `[a]|[b]|[c]|[pub]|[c, b]|[b, pub]|[c, pub]`,
	"ship.number":               `"1234565"`,

	"access.number":       localNumbers + `|"+494066968"`,
	"access.numbers":      `"28-33"|"27-32"|"28-31"`,
	"access.except":       `["28"]|["30"]|["29-30"]`,
	"access.msn":          `["40", "41", "42"]|["41", "40"]|["43"]`,
	"access.default":      `"41"`,
	"access.msn_digits":   `1|2`,
	"access.aliases":      `["+493099920"]|["+493077721"]`,
	"access.region":       `r|s`,
	"access.area":         areas,
	"access.display_name": `Zoë|Al`,
	"access.forward":      `{always: "8 1 30"}|{always: "8 2 21"}|{no_reply: "20"}|{always: "0 040 66969"}`,
	"access.terminals":    `{extra: {subaddress: "ia5:1", answer_after: 500ms}}|{extra: {restrict: true}}|{extra: {bearers: data}}`,
	"access.answer_after": `3s|1m`,
	"access.subaddresses": `[{inside: "ia5:1", outside: "user:01020304"}]`,
	"forward.always":      targets,
	"forward.busy":        targets,
	"forward.no_reply":    targets,
	"msn.number":          `"42"|"411"`,
	"msn.digits":          `1|2`,

	"terminal.msn":          `["40"]|["41"]|["41", "40"]`,
	"terminal.subaddress":   subaddresses,
	"terminal.answer_after": `100ms|3s`,
	"ship.answer_after":     `3s`,

	"link.ends":         `[b, a]|[c, pub]|[a, c]|[b, pub]`,
	"link.name":         `trunk`,
	"link.rewrite":      `[{from: a, number: calling, match: "12", strip: 2, prepend: "13"}]|[{from: b, number: connected, strip: 1, ton: local}]|[{from: c, number: called, match: "220", strip: 3, prepend: "221"}]|[{from: a, number: called, match: "+33", strip: 2, prepend: "34"}]|[{from: pub, number: called, cisco: 'rule 1 /2.$/ /20/'}]|[{from: a, number: calling, cisco: 'rule 1 /.*/ /3077728/ type any national plan any isdn'}]|[{from: b, number: calling, match: "27", strip: 2, prepend: "26"}]|[{from: pub, number: calling, cisco: 'rule 1 reject /^44/'}]`,
	"link.mapping":      `[{pisn: p, number: "28", as: "38", count: 5}]`,
	"link.area":         areas,
	"link.ddi":          `[{public: "+493077740", private: "40", count: 2}]|[{public: "+493077721", private: "30"}]|[{public: "+493077760", private: "60"}]`,
	"link.ddi_digits":   `3|4|2`,
	"link.default":      `"+493077728"|"+493077721"|"+493077820"`,
	"link.present":      `[{private: "20", as: "+493077728"}]|[{private: "28", count: 2, as: "+493077721"}]|[{private: "20", as: "+49800123456"}]`,
	"link.intercept":    localNumbers + `|"+494066969"`,
	"link.subaddresses": `[{inside: "ia5:2", outside: "ia5:1"}]`,
	"ddi.public":        `"+493077725"|"+493077727"|"+4930556"|"+498988830"`,
	"ddi.private":       localNumbers,
	"ddi.count":         counts,
	"present.private":   localNumbers,
	"present.count":     counts,
	"present.as":        `"+493077728"|"+493077721"|"+49800123456"`,
	"mapping.pisn":      `p|q|z`,
	"mapping.number":    `"20"|"30"|"60"|"61"|"70"`,
	"mapping.as":        `"20"|"25"|"61"|"65"`,
	"mapping.count":     counts,

	"rewrite.from":         `a|b|pub`,
	"rewrite.match":        `"2"|"22"|"level1:1"|"+49"|"1"`,
	"rewrite.strip":        `0|1|2|9`,
	"rewrite.prepend":      `"1"|"221"|"2"`,
	"rewrite.cisco":        `'rule 1 /^40/ /30/'|'rule 1 /^\(30777\)2./ /\130/'|'rule 1 // // type national subscriber'|'rule 1 /^\(..\).\(.*\)/ /\1\2/'`,
	"subaddresses.inside":  subaddresses,
	"subaddresses.outside": subaddresses,
}
