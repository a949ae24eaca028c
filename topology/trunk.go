package topology

import (
	"slices"

	"pinx/internal/files/yamlfile"
	"pinx/internal/network/model"
	"pinx/numbering"
)

var (
	calledFormatOptions = []yamlfile.Option[model.Format]{
		{Word: "national", Value: model.National}, {Word: "international", Value: model.International},
		{Word: "subscriber", Value: model.Subscriber}, {Word: "implicit", Value: model.Dialled},
	}
	ddiFormatOptions = append([]yamlfile.Option[model.Format]{{Word: "partial", Value: model.Partial}}, calledFormatOptions...)
)

// loadTrunk reads what is arranged with the public network at T.
func (l *loader) loadTrunk(link *model.Link, f yamlfile.Fields) {
	public, pinx := link.Ends[0].Node, link.Ends[1].Node
	pinx.Trunks, pinx.PISN.HasTrunks = append(pinx.Trunks, link.Ends[1]), true
	trunk := &link.Trunk
	trunk.Locale = public.Locale
	trunk.Locale.Area = readDigits(f.Get("area"), true)
	trunk.Unscreened = !f.Get("screening").Bool(true)

	delivery := model.National
	if link.DDIDigits = int(f.Get("ddi_digits").Int(0, 1, numbering.MaxDigits)); link.DDIDigits > 0 {
		delivery = model.Partial
	}
	link.DDIFormat = yamlfile.Choice(f.Get("ddi_format"), delivery, ddiFormatOptions)
	link.CalledFormat = yamlfile.Choice(f.Get("called_format"), model.National, calledFormatOptions)
	link.CallingFormat = yamlfile.Choice(f.Get("calling_format"), model.National, ddiFormatOptions)
	if link.DDIFormat == model.Partial || link.CallingFormat == model.Partial {
		f.Need("ddi_digits", "3")
	}
	if slices.Contains([]model.Format{link.DDIFormat, link.CalledFormat, link.CallingFormat}, model.Subscriber) {
		f.Need("area", `"30"`)
	}

	for _, item := range f.Get("ddi").List() {
		l.loadDDI(link, item.Fields(ddiShape))
	}
	if link.DDIFormat == model.Partial && link.DDIDigits > 0 {
		checkPartials(link, f.Get("ddi_digits"))
	}
	var stated bool
	if trunk.Default, stated = (place{locale: trunk.Locale}).number(f.Get("default")); !stated && len(link.DDI) > 0 {
		trunk.Default = link.DDI[0].To
	}
}

func (l *loader) loadDDI(link *model.Link, f yamlfile.Fields) {
	pinx := link.Ends[1].Node
	public, ok := place{locale: link.Trunk.Locale}.number(f.Need("public", `"+493023125000"`))
	private, count := public, uint64(f.Get("count").Int(1, 1, maxCount))
	if !pinx.PISN.Plans.Has(model.E164) || f.Get("private").Exists() {
		var privateOK bool
		private, privateOK = placeOf(pinx).number(f.Need("private", `"2000"`))
		ok = ok && privateOK
	}
	if !ok || !fits(public, count, f.Get("count")) || !fits(private, count, f.Get("count")) {
		return
	}
	if country := link.Trunk.Locale.Country; !public.Digits.HasPrefix(country) {
		f.Get("public").Errorf("%s is not in the country of %s; start it with +%s", public, link.Ends[0].Node.Name, country)
		return
	}
	numbers := numbering.Range{First: public, Count: count}
	ddi := &model.Alias{Mapping: numbering.Mapping{From: private, To: public, Count: count}, Line: lineOf(f.Value)}
	link.AddDDI(ddi)
	pinx.PISN.AliasList = append(pinx.PISN.AliasList, ddi)
	if private != public {
		pinx.PISN.Others.Add(ddi.Primaries(), ddi)
		if pinx.PISN.E164ToPNP || pinx.PISN.Plans.Has(model.E164) {
			pinx.PISN.Aliases.Add(numbers, ddi)
		}
	}
	l.publish(link, numbers, f.Get("public"))
}

// publish enters a DDI range in the public directory. The links of one PISN may
// share numbers: the same range on two links makes the second an alternative.
func (l *loader) publish(link *model.Link, numbers numbering.Range, at yamlfile.Value) {
	end := link.Ends[0]
	for other := range l.network.Public.Overlapping(numbers) {
		if far := other.Ends[0].Far; far == nil || far.Node.PISN != end.Far.Node.PISN {
			assignedTwice(numbers, other.Range, other.Name, other.Line, at)
			return
		}
		if other.Range == numbers {
			if !slices.Contains(other.Ends, end) {
				other.Ends = append(other.Ends, end)
			}
			return
		}
	}
	l.network.Public.Add(numbers, &model.Entry{Range: numbers, Name: link.Name, Line: lineOf(at), Node: end.Node, Ends: []*model.End{end}})
}

// checkPartials makes sure that the last ddi_digits digits tell the link's numbers apart.
// If two ranges share a tail, the first number of one of them has it.
func checkPartials(link *model.Link, at yamlfile.Value) {
	for _, ddi := range link.DDI {
		tail := numbering.Number{Digits: ddi.To.Digits.Last(link.DDIDigits)}
		if full, ok := link.Trunk.Complete(tail); !ok || full != ddi.To {
			at.Errorf("the last %d digits do not tell the link's DDI numbers apart; raise ddi_digits", link.DDIDigits)
			return
		}
	}
}

// findGateways gives each PINX its nearest T link, the first in the file among equals.
// Public numbers leave by it, and mean what they mean there.
func (l *loader) findGateways() {
	var gateways []*model.Node
	for _, link := range l.network.Links {
		if link.Point == model.T {
			gateways = append(gateways, link.Ends[1].Node)
			link.Ends[1].Node.Gateway = link.Ends[1].Node
		}
	}
	order, _ := model.Spread(gateways...)
	for _, node := range order {
		for _, next := range node.Neighbours {
			if next.Node.PISN == node.PISN && next.Node.Gateway == nil {
				next.Node.Gateway = node.Gateway
			}
		}
		if node.Locale.Country.Len() == 0 {
			node.Locale = node.Gateway.Trunks[0].Link.Trunk.Locale
		}
	}
}
