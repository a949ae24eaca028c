package topology

import (
	"slices"
	"strings"

	"pinx/internal/files/yamlfile"
	"pinx/internal/wording/expectation"
)

func shape(name, keys string, shared ...string) yamlfile.Shape {
	return yamlfile.Shape{Name: name, Keys: slices.Concat(strings.Fields(keys), shared), Elsewhere: elsewhere}
}

// The keys that only some kinds of node or link have.
var (
	pinxKeys   = strings.Fields("pisn region accesses groups routes dialling area supports misbehave")
	publicKeys = strings.Fields("country national_prefix international_prefix subscribers services subaddress_limit")
	msscKeys   = strings.Fields("ocean ships channels condition group_calls repeat_request congestion_signal direct_frequency_selection own_echo_suppressor t1 t2")

	interfaceKeys = strings.Fields("channel_numbers binary interworking subaddresses timers faults listen connect fcs")
	qKeys         = strings.Fields("format diversion mapping")
	tKeys         = strings.Fields("area ddi ddi_digits ddi_format default called_format calling_format screening present intercept forwarded_calling")
	r2Keys        = strings.Fields("country_code indicator language end_of_pulsing asks causes")
)

var factKeys = slices.Concat(expectation.Keys, expectation.ServiceKeys)

// The keys of each kind of map in the format.
var (
	fileShape = shape("a topology", "version seed timers pisns nodes links calls")

	pisnShape        = shape("a PISN", "plans regions prefixes dialling emergency e164_to_pnp transit_limit short_numbers service_codes country area national_prefix international_prefix")
	regionShape      = shape("a region", "code regions")
	prefixesShape    = shape("prefixes", "level1 level2 public")
	diallingShape    = shape("a dialling rule", "match strip prepend as from restrict bar")
	serviceCodeShape = shape("service_codes", "restrict present")

	nodeShape     = shape("a node", "kind external timers", slices.Concat(pinxKeys, publicKeys, msscKeys)...)
	shipShape     = shape("a ship", "number condition answer answer_after hang_up_after")
	serviceShape  = shape("a service", "number area")
	groupShape    = shape("a hunt group", "number members")
	supportsShape = shape("supports", "overlap presentation restriction restart diversion transfer names")
	routeShape    = shape("a route", "to via")

	accessShape = shape("an access", "number numbers except msn default msn_digits msn_format aliases region area "+
		"channels identification clir colr display_name forward bus terminals bearers answer answer_after hang_up_after", interfaceKeys...)
	forwardShape  = shape("forward", "always busy no_reply after")
	msnShape      = shape("an MSN", "number format digits")
	terminalShape = shape("a terminal", "msn subaddress bearers answer answer_after hang_up_after restrict misbehave")

	linkShape       = shape("a link", "ends name channels overlap rewrite", slices.Concat(qKeys, tKeys, r2Keys, interfaceKeys)...)
	ddiShape        = shape("a DDI range", "public private count open")
	presentShape    = shape("a shared number", "private count as")
	mappingShape    = shape("a mapping", "pisn number as count")
	rewriteShape    = shape("a rewrite rule", "from number match strip prepend ton npi cisco")
	subaddressShape = shape("a pair of subaddresses", "inside outside")
	faultsShape     = shape("faults", "delay loss cuts stalls restarts")
	periodShape     = shape("a cut or a stall", "at until")

	callShape       = shape("a call", "name from dial calling restrict subaddress calling_subaddress bearer overlap transfer at hold give_up expect")
	expectShape     = shape("expect", "outcome cause answered_by route links", factKeys...)
	expectLinkShape = shape("what a link is expected to carry", "", factKeys...)
)
