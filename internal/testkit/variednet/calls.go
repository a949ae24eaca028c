package variednet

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
