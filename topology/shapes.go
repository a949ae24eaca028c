package topology

import (
	"pinx/internal/files/yamlfile"
	"pinx/internal/network/schema"
)

// Package schema declares every key and every choice. These are the loader's views of that.

func shape(id string) yamlfile.Shape {
	s := schema.Find(id)
	return yamlfile.Shape{Name: s.Name, Keys: schema.Names(s.Keys), Elsewhere: elsewhere}
}

// The keys that only some kinds of node or link have.
var (
	pinxKeys, publicKeys, msscKeys = schema.Find("node").Only("PINX"), schema.Find("node").Only("Public"), schema.Find("node").Only("MSSC")
	qKeys, tKeys, r2Keys           = schema.Find("link").Only("Q"), schema.Find("link").Only("T"), schema.Find("link").Only("R2")

	interfaceKeys = schema.Names(schema.InterfaceKeys())
)

// The kinds of map in the format.
var (
	fileShape        = shape("topology")
	pisnShape        = shape("pisn")
	regionShape      = shape("region")
	prefixesShape    = shape("prefixes")
	diallingShape    = shape("dialling")
	serviceCodeShape = shape("service_codes")
	nodeShape        = shape("node")
	shipShape        = shape("ship")
	serviceShape     = shape("service")
	groupShape       = shape("group")
	supportsShape    = shape("supports")
	routeShape       = shape("route")
	accessShape      = shape("access")
	forwardShape     = shape("forward")
	msnShape         = shape("msn")
	terminalShape    = shape("terminal")
	linkShape        = shape("link")
	ddiShape         = shape("ddi")
	presentShape     = shape("present")
	mappingShape     = shape("mapping")
	rewriteShape     = shape("rewrite")
	causesShape      = shape("causes")
	subaddressShape  = shape("subaddresses")
	faultsShape      = shape("faults")
	periodShape      = shape("period")
	timersShape      = shape("timers")
	callShape        = shape("call")
	expectShape      = shape("expect")
	expectLinkShape  = shape("carried")
)
