# Clauses 6 to 11 on a PNP of three levels. Each call is named for a row of docs/conformance.md.
pisns:
  corp:
    regions:
      east: {code: "7", regions: {a: {code: "30"}, b: {code: "891"}, c: {code: ""}}}
      west: {code: "82", regions: {d: {code: "2"}}}
    prefixes: {level1: "6", level2: "9", public: "0"}
    short_numbers: {"network:112": "level2:7302001", "abbreviated:112": "level2:7302101"}
nodes:
  a1:
    region: a
    accesses:
      ann: {number: "2001"}
      hidden: {number: "2002", clir: permanent, colr: permanent}
      noddi: {number: "55"}
      wide: {number: "2003", identification: complete}
      dialback: {number: "2004", identification: implicit}
      blind: {number: "2005", identification: none}
      busy: {number: "2006", answer: busy}
      bus:
        msn: ["2010", "2011", {number: "2012", format: level1}, {number: "2013", format: pnp, digits: 3}]
        default: "2011"
        msn_digits: 2
        terminals:
          ten: {msn: "2010"}
          twelve: {msn: "2012"}
          thirteen: {msn: "2013", subaddress: "ia5:1"}
      subs:
        number: "2020"
        terminals: {one: {subaddress: "ia5:1"}, two: {subaddress: "bcd:2"}}
      lan: {number: "2030", subaddresses: [{inside: "ia5:9", outside: "user:0a000009"}]}
    groups:
      team: {number: "2050", members: [busy, ann]}
  a2: {region: a, accesses: {art: {number: "2101"}}}
  b1: {region: b, accesses: {ben: {number: "40"}, long: {number: "41234567890"}}}
  c1: {region: c, accesses: {cat: {number: "5001"}}}
  d1: {region: d, accesses: {dan: {number: "2001"}}}
  d2: {region: d, accesses: {dot: {number: "2002"}}}
  d3: {region: d, accesses: {dee: {number: "2003"}}}
  d4: {region: d, accesses: {del: {number: "2004"}}}
  pub:
    kind: public
    country: "49"
    national_prefix: "0"
    international_prefix: "00"
    subscribers:
      pat: {number: "+494066969123"}
      near: {number: "+493066969124", area: "30"}
      pots: {number: "+494066969125", interworking: true}
      shy: {number: "+494066969126", clir: permanent}
links:
  - ends: [a1, a2]
  - ends: [a1, b1]
  - ends: [a1, c1]
  - ends: [a1, d1]
  - {ends: [d1, d2], format: implicit}
  - {ends: [d1, d3], format: complete}
  - {ends: [d1, d4], rewrite: [{from: d4, number: calling, npi: unknown, ton: national}]}
  - ends: [a1, pub]
    area: "30"
    ddi: [{public: "+493023125000", private: "2000", count: 200}]
    ddi_digits: 3
calls:
  - {name: 6 one access, from: art, dial: "2001", expect: {answered_by: ann}}
  - {name: 6 hunt group, from: art, dial: "2050", expect: {answered_by: ann, links: {busy: sent}}}
  - {name: 6 several numbers, from: art, dial: "2012", expect: {answered_by: bus.twelve}}

  - {name: 7.2.1 explicit has no prefix, from: ann, dial: "689140", expect: {links: {a1-b1: {called: "level1:89140"}}}}
  - {name: 7.2.1 no prefix is read under a known type, from: ann, dial: "level1:689140", expect: {cause: 1}}
  - {name: 7.2.1 unknown type takes prefixes, from: ann, dial: "pnp:689140", expect: {answered_by: ben}}
  - {name: 7.2.1 implicit has unknown type, from: ann, dial: "npi0.ton4:2101", expect: {cause: 28}}
  - {name: 7.2.1 reserved private type, from: ann, dial: "npi9.ton3:2101", expect: {cause: 28}}
  - {name: 7.2.1 network specific, from: art, dial: "network:112", expect: {answered_by: ann}}
  - {name: 7.2.1 abbreviated, from: ann, dial: "abbreviated:112", expect: {answered_by: art}}
  - {name: 7.2.1 partial from the public network, from: pat, dial: "03023125101", expect: {links: {a1-pub: {called: "e164:101"}}}}
  - {name: 7.2.1 not partial from a terminal, from: ann, dial: "e164:101", expect: {cause: 1, links: {a1-a2: silent}}}

  - {name: 7.3.2 fifteen digits, from: dan, dial: "level2:789141234567890", expect: {answered_by: long}}
  - {name: 7.3.2 sixteen digits, from: dan, dial: "level2:7891412345678901", expect: {cause: 28}}
  - {name: 7.3.2 decimal, from: ann, dial: "local:21*1", expect: {cause: 28}}
  - {name: 7.3.3 prefixes are extra, from: dan, dial: "9789141234567890", expect: {answered_by: long}}

  - {name: 7.4.1 local, from: ann, dial: "2101", expect: {calling: "local:2001"}}
  - {name: 7.4.1 level 1, from: ann, dial: "level1:89140", expect: {calling: "level1:302001", connected: "level1:89140"}}
  - {name: 7.4.1 level 2, from: ann, dial: "level2:8222001", expect: {calling: "level2:7302001", answered_by: dan}}
  - {name: 7.4.1 empty code, from: cat, dial: "6302001", expect: {calling: "level1:5001"}}
  - {name: 7.4.1 no meaning outside, from: cat, dial: "local:302001", expect: {cause: 1}}

  - {name: 7.5 private to public, from: art, dial: "004066969123", expect: {calling: "national:3023125101"}}
  - {name: 7.5 public to private, from: pat, dial: "03023125101", expect: {answered_by: art}}

  - {name: 8.1 own region, from: dot, dial: "local:2001", expect: {answered_by: dan}}
  - {name: 8.1 foreign plan, from: ann, dial: "npi3.ton1:2101", expect: {cause: 28}}
  - {name: 8.1 DCC not employed, from: ann, dial: "nsap:39276f0102030405060708090a11223344556600", expect: {cause: 28}}
  - {name: 8.1.1.1 international, from: ann, dial: "+494066969123", expect: {answered_by: pat}}
  - {name: 8.1.1.1 national, from: ann, dial: "national:4066969123", expect: {answered_by: pat}}
  - {name: 8.1.1.1 subscriber, from: ann, dial: "subscriber:66969124", expect: {answered_by: near}}
  - {name: 8.1.1.1 E.164 unknown, from: ann, dial: "e164:04066969123", expect: {answered_by: pat}}
  - {name: 8.1.1.2 implicit on Q, from: dot, dial: "level2:7302001", expect: {links: {d1-d2: {called: "97302001", calling: "2002"}}}}
  - {name: 8.1.1.2 complete on Q, from: dee, dial: "2001", expect: {calling: "local:2003", links: {d1-d3: {called: "level2:8222001"}}}}

  - {name: 8.1.2.1 no MSN, from: ann, calling: "local:2101", dial: "2101", expect: {calling: "local:2001", screening: pisn}}
  - {name: 8.1.2.1 no identity, from: bus, dial: "2101", expect: {calling: "local:2011", screening: pisn}}
  - {name: 8.1.2.1 partial completed, from: bus, calling: "10", dial: "2101", expect: {calling: "local:2010", screening: user}}
  - {name: 8.1.2.1 wrong identity, from: bus, calling: "local:2001", dial: "2101", expect: {calling: "local:2011", screening: pisn}}
  - {name: 8.1.2.2 implicit identity, from: dot, dial: "97302001", expect: {calling: "level2:8222002"}}
  - {name: 8.1.2.2 invalid identity, from: del, dial: "2001", expect: {calling: unavailable}}
  - {name: 8.1.2.2 unavailable forwarded, from: pots, dial: "03023125101", expect: {calling: unavailable, links: {a1-a2: {calling: unavailable}}}}
  - {name: 8.1.2.3 restricted forwarded, from: shy, dial: "03023125101", expect: {calling: restricted, links: {a1-a2: {calling: restricted}}}}
  - {name: 8.1.2.3 E.164 accepted, from: pat, dial: "03023125001", expect: {calling: "+494066969123"}}

  - name: 8.2 promotion
    from: art
    dial: "98222001"
    expect: {links: {a1-a2: {calling: "local:2101"}, a1-d1: {calling: "level2:7302101", connected: "level2:8222001"}}}
  - {name: 8.2.1.1 MSN sent, from: art, dial: "2010", expect: {called: "10"}}
  - {name: 8.2.1.1 nothing without MSN, from: art, dial: "2001", expect: {called: none}}
  - {name: 8.2.1.2 E.164 on Q, from: art, dial: "004066969123", expect: {links: {a1-a2: {called: "+494066969123"}}}}
  - {name: 8.2.2 restricted instead, from: hidden, dial: "2101", expect: {calling: restricted}}
  - {name: 8.2.2.1 complete, from: ann, dial: "2003", expect: {calling: "level2:7302001"}}
  - {name: 8.2.2.1 implicit, from: ben, dial: "6302004", expect: {calling: "689140"}}
  - {name: 8.2.2.1 implicit public, from: pat, dial: "03023125004", expect: {calling: "004066969123"}}
  - {name: 8.2.2.1 not presented, from: ann, dial: "2005", expect: {calling: none}}
  - name: 8.2.2.2 restricted on every hop
    from: hidden
    dial: "98222003"
    expect: {calling: restricted, links: {a1-d1: {calling: "level2:7302002 restricted"}, d1-d3: {calling: "level2:7302002 restricted"}}}
  - {name: 8.2.2.3 DDI number, from: ann, dial: "004066969123", expect: {links: {a1-pub: {calling: "national:3023125001"}}}}
  - {name: 8.2.2.3 no ISDN number, from: noddi, dial: "004066969123", expect: {links: {a1-pub: {calling: none}}}}

  - {name: 9.1.1 as dialled, from: ann, dial: "level1:302101", expect: {links: {ann: {called: "level1:302101"}}}}
  - {name: 9.1.2 not its MSN, from: art, dial: "2011", expect: {cause: 18}}
  - {name: 9.2.1 calling, from: bus.twelve, dial: "2101", expect: {links: {bus: {calling: "level1:302012"}}}}
  - {name: 9.2.1 answering, from: art, dial: "2010", expect: {connected: "local:2010", links: {bus: {connected: "10"}}}}

  - name: 10 twenty octets
    from: dan
    dial: "97302101"
    subaddress: "nsap:39276f0102030405060708090a11223344556600"
    calling_subaddress: "bcd:123456789012345678901234567890123456789"
    expect: {subaddress: "nsap:39276f0102030405060708090a11223344556600", calling_subaddress: "bcd:123456789012345678901234567890123456789"}
  - {name: 10.1 across T, from: pat, dial: "03023125101", subaddress: "user:00ff", expect: {subaddress: "user:00ff"}}
  - {name: 10.1 without a number, from: art, dial: "2001", subaddress: "ia5:5", expect: {called: none, subaddress: "ia5:5"}}
  - {name: 10.1 despite CLIR, from: hidden, dial: "2101", calling_subaddress: "ia5:5", expect: {calling: restricted, calling_subaddress: "ia5:5"}}
  - {name: 10.1 connected, from: dan, dial: "97302020", subaddress: "ia5:1", expect: {connected_subaddress: "ia5:1"}}
  - {name: 10.2 selection, from: art, dial: "2030", subaddress: "ia5:9", expect: {subaddress: "user:0a000009"}}
  - {name: 10.2 identification, from: lan, dial: "2101", restrict: true, calling_subaddress: "user:0a000009", expect: {calling_subaddress: "ia5:9"}}

  - {name: 11 neither, from: art, dial: "2001", subaddress: "ia5:3", expect: {answered_by: ann}}
  - {name: 11 MSN, from: art, dial: "2010", subaddress: "ia5:3", expect: {answered_by: bus.ten}}
  - {name: 11 subaddress, from: art, dial: "2020", subaddress: "bcd:2", expect: {answered_by: subs.two}}
  - {name: 11 wrong subaddress, from: art, dial: "2020", subaddress: "ia5:2", expect: {cause: 18}}
  - {name: 11 both, from: art, dial: "2013", subaddress: "ia5:1", expect: {answered_by: bus.thirteen}}
  - {name: 11 only one of both, from: art, dial: "2013", expect: {cause: 18}}

  - {name: C.2 format for each number, from: art, dial: "2013", subaddress: "ia5:1", expect: {called: "pnp:013"}}
