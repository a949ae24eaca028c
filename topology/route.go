package topology

import (
	"errors"
	"slices"
	"strings"

	"pinx/internal/files/yamlfile"
	"pinx/internal/network/model"
	"pinx/numbering"
)

func (l *loader) loadRoute(node *model.Node, v yamlfile.Value) {
	f := v.Fields(routeShape)
	route := &model.Route{Line: lineOf(v)}
	ways := map[string]*[]*model.End{}
	for _, neighbour := range node.Neighbours {
		for _, end := range neighbour.Ends {
			ways[end.Name] = &[]*model.End{end}
		}
		ways[neighbour.Node.Name] = &neighbour.Ends
	}
	via := f.Need("via", "NEIGHBOUR")
	for _, item := range via.List() {
		if l.linkFailed {
			break
		}
		if ends := lookUp(l, item, "among the neighbours and links of "+node.Name+",", ways); ends != nil {
			route.Via = append(route.Via, *ends...)
		}
	}
	if via.Exists() && len(via.List()) == 0 {
		via.Errorf("via is empty; name a neighbour or a link of %s", node.Name)
	}
	var ok bool
	if route.Prefix, ok = yamlfile.Parsed(f.Need("to", `"level1:89"`), placeOf(node).parsePrefix); ok {
		node.Routes.AddPrefix(route.Prefix, route)
		node.RouteList = append(node.RouteList, route)
	}
}

// parsePrefix reads the start of some numbers. Bare digits are read as a user of the node would dial them.
func (p place) parsePrefix(text string) (numbering.Number, error) {
	everyPublicNumber := numbering.Number{NPI: numbering.E164, TON: numbering.International}
	if strings.EqualFold(text, "public") {
		return everyPublicNumber, nil
	}
	n, err := numbering.Parse(text)
	if err != nil {
		return n, err
	}
	if n.NPI == numbering.Binary {
		return n, errors.New("a route cannot name a binary prefix; use the number's IA5 form")
	}
	if n.TON == numbering.UnknownType && n.NPI != numbering.E164 {
		n = p.pisn.Prefixes.Read(n.Digits)
	}
	if n.TON == numbering.UnknownType {
		if n.IsEmpty() {
			return everyPublicNumber, nil
		}
		n = p.locale.Read(n.Digits)
	}
	return p.complete(n)
}

var (
	roleOptions = []yamlfile.Option[model.Role]{
		{Word: "called", Value: model.Called}, {Word: "calling", Value: model.Calling}, {Word: "connected", Value: model.Connected},
	}
	npiOptions = []yamlfile.Option[numbering.NPI]{
		{Word: "unknown", Value: numbering.UnknownPlan}, {Word: "e164", Value: numbering.E164}, {Word: "private", Value: numbering.Private},
	}
	tonOptions = []yamlfile.Option[numbering.TON]{
		{Word: "unknown", Value: numbering.UnknownType}, {Word: "international", Value: numbering.International},
		{Word: "national", Value: numbering.National}, {Word: "network", Value: numbering.NetworkSpecific},
		{Word: "subscriber", Value: numbering.Subscriber}, {Word: "abbreviated", Value: numbering.Abbreviated},
		{Word: "level2", Value: numbering.Level2}, {Word: "level1", Value: numbering.Level1}, {Word: "local", Value: numbering.Local},
	}
)

func (l *loader) loadRewrite(link *model.Link, v yamlfile.Value) {
	f := v.Fields(rewriteShape)
	rule := &model.Rewrite{
		Line:    lineOf(v),
		Role:    yamlfile.Choice(f.Need("number", "called"), model.Called, roleOptions),
		Strip:   int(f.Get("strip").Int(0, 0, 2*numbering.MaxDigits)),
		Prepend: readDigits(f.Get("prepend"), false),
		AnyForm: true,
	}
	rule.Match, _ = yamlfile.Parsed(f.Get("match"), func(text string) (numbering.Number, error) {
		rule.AnyForm = !strings.ContainsAny(text, ":+")
		return numbering.Parse(text)
	})
	if f.Get("npi").Exists() {
		rule.NPI = new(yamlfile.Choice(f.Get("npi"), 0, npiOptions))
	}
	if f.Get("ton").Exists() {
		rule.TON = new(yamlfile.Choice(f.Get("ton"), 0, tonOptions))
	}
	if !slices.ContainsFunc([]string{"strip", "prepend", "npi", "ton"}, func(key string) bool { return f.Get(key).Exists() }) && f.IsMap() {
		f.Errorf("the rule changes nothing; add strip, prepend, ton or npi")
	}
	ends := map[string]*model.End{link.Ends[0].Node.Name: link.Ends[0], link.Ends[1].Node.Name: link.Ends[1]}
	if end := lookUp(l, f.Need("from", link.Ends[1].Node.Name), "at an end of this link, node", ends); end != nil {
		end.Rewrites = append(end.Rewrites, rule)
	}
}
