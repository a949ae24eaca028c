package numbering

// Prefixes is an implicit numbering plan (11571 4.4). An empty prefix is not in
// use, and digits with no prefix are a local number.
type Prefixes struct {
	Level1, Level2 Digits
	Public         Digits // the escape to the public network's own dialling plan
}

// Read takes off the longest prefix, and returns the regional number that
// remains. After the public prefix, what remains is E.164 of unknown type.
func (p Prefixes) Read(dialled Digits) Number {
	n, taken := Number{NPI: Private, TON: Local}, 0
	try := func(prefix Digits, npi NPI, ton TON) {
		if prefix.Len() > taken && dialled.HasPrefix(prefix) {
			n.NPI, n.TON, taken = npi, ton, prefix.Len()
		}
	}
	try(p.Level1, Private, Level1)
	try(p.Level2, Private, Level2)
	try(p.Public, E164, UnknownType)
	n.Digits = dialled.Drop(taken)
	return n
}

// Write is the reverse of Read. It is false if no digits read as n: its level
// has no prefix, or its first digits would be taken for another prefix.
func (p Prefixes) Write(n Number) (Number, bool) {
	var prefix Digits
	switch {
	case n.NPI == E164:
		prefix = p.Public
	case n.TON == Level1:
		prefix = p.Level1
	case n.TON == Level2:
		prefix = p.Level2
	}
	dialled := prefix.Concat(n.Digits)
	return Number{Digits: dialled}, p.Read(dialled) == n
}

// Locale is a place in the public network. It gives the shortened E.164 forms
// their meaning. Any field may be empty: many countries have no national prefix.
type Locale struct {
	Country, Area                       Digits
	NationalPrefix, InternationalPrefix Digits
}

// Read takes the prefix off digits dialled in the public network, and returns
// an international, national or subscriber number.
func (l Locale) Read(dialled Digits) Number {
	abroad := l.InternationalPrefix.Len() > 0 && dialled.HasPrefix(l.InternationalPrefix)
	inland := dialled.HasPrefix(l.NationalPrefix)
	switch {
	case abroad && (!inland || l.InternationalPrefix.Len() >= l.NationalPrefix.Len()):
		return Number{NPI: E164, TON: International, Digits: dialled.Drop(l.InternationalPrefix.Len())}
	case inland:
		return Number{NPI: E164, TON: National, Digits: dialled.Drop(l.NationalPrefix.Len())}
	default:
		return Number{NPI: E164, TON: Subscriber, Digits: dialled}
	}
}

// Write is the reverse of Read, and returns E.164 of unknown type. It is false
// if no digits read as n.
func (l Locale) Write(n Number) (Number, bool) {
	dialled := n.Digits
	switch n.TON {
	case International:
		dialled = l.InternationalPrefix.Concat(dialled)
	case National:
		dialled = l.NationalPrefix.Concat(dialled)
	}
	return Number{NPI: E164, Digits: dialled}, l.Read(dialled) == n
}

// Complete returns an E.164 number in international form. It is false if the
// number's type has no such form, or the locale lacks the code that it needs.
func (l Locale) Complete(n Number) (Number, bool) {
	omitted, ok := l.omittedBy(n.TON)
	if !ok || n.NPI != E164 {
		return n, false
	}
	return Number{NPI: E164, TON: International, Digits: omitted.Concat(n.Digits)}, true
}

// Shorten returns an international number in the shortest form, down to
// shortest, that has its meaning here.
func (l Locale) Shorten(international Number, shortest TON) Number {
	for _, ton := range [...]TON{Subscriber, National} {
		if omitted, ok := l.omittedBy(ton); ok && ton <= shortest && international.Digits.HasPrefix(omitted) {
			return Number{NPI: E164, TON: ton, Digits: international.Digits.Drop(omitted.Len())}
		}
	}
	return international
}

func (l Locale) omittedBy(ton TON) (Digits, bool) {
	switch ton {
	case International:
		return Digits{}, true
	case National:
		return l.Country, l.Country.Len() > 0
	case Subscriber:
		return l.Country.Concat(l.Area), l.Country.Len() > 0 && l.Area.Len() > 0
	default:
		return Digits{}, false
	}
}
