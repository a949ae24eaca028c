# Names, and what becomes of them and of diverting numbers on links that are not plain QSIG.
pisns:
  ours: {service_codes: {restrict: "*31#"}}
  theirs: {}
nodes:
  main:
    pisn: ours
    accesses:
      ann: {number: 10, display_name: Émile Zola}
      ian: {number: 11, display_name: Ян Ковальский}
      blind: {number: 12, identification: none}
      coy: {number: 13, display_name: Coy, terminals: {set: {restrict: true}}}
      known: {number: 14, forward: {always: "70"}}
      stranger: {number: 25, forward: {always: "70"}}
      to_old: {number: 15, forward: {always: "30"}}
      to_atm: {number: 16, forward: {always: "40"}}
      to_odd: {number: 17, forward: {always: "50"}}
      long: {number: 18, display_name: &long "A name of all the fifty octets that QSIG gives it", forward: {always: "19"}}
      longer: {number: 19, display_name: *long, forward: {always: "40"}}
      longest: {number: 20, display_name: *long}
  old: {pisn: ours, accesses: {olga: {number: 30, display_name: Olga}}}
  atm: {pisn: ours, accesses: {bit: {number: 40}}}
  odd: {pisn: ours, accesses: {otto: {number: 50}, rewritten: {number: 517}}}
  other: {pisn: theirs, accesses: {tess: {number: 10, display_name: Tess}, tim: {number: 11, forward: {always: "80"}}}}
links:
  - {ends: [main, old], interworking: true}
  - {ends: [main, atm], binary: true}
  - {ends: [main, odd], rewrite: [{from: main, number: redirecting, prepend: "5"}]}
  - ends: [main, other]
    diversion: reroute
    mapping: [{pisn: ours, number: 10, as: 80, count: 10}, {pisn: theirs, number: 10, as: 70, count: 2}]
calls:
  - {name: ISO 8859-1, from: ann, dial: "70", expect: {calling_name: Émile Zola, connected_name: Tess, links: {main-other: {calling_name: Émile Zola}}}}
  - {name: UTF-8, from: ian, dial: "70", expect: {calling_name: Ян Ковальский}}
  - {name: withheld with the number, from: ann, dial: "*31# 70", expect: {calling_name: none, links: {main-other: {calling_name: Émile Zola restricted}}}}
  - {name: by the terminal that answers, from: tess, dial: "83", expect: {connected: restricted, connected_name: none}}
  - {name: an access that is shown no numbers, from: ann, dial: "12", expect: {calling_name: none}}
  - {name: the forwarder is mapped into the other PISN, from: ann, dial: "14", expect: {answered_by: tess, redirecting: "local:84", calling: "local:80"}}
  - {name: or has no number there, from: ann, dial: "25", expect: {answered_by: tess, redirecting: unavailable}}
  - {name: rerouted across the border, from: ian, dial: "71", expect: {answered_by: ann, route: [main], redirecting: "local:71", calling: "local:11"}}
  - {name: interworking carries nothing, from: ann, dial: "15", expect: {answered_by: olga, redirecting: none, calling_name: none, connected_name: none}}
  - {name: an operation has no binary numbers, from: ann, dial: "16", expect: {links: {main-atm: {redirecting: "local:16"}}}}
  - {name: a rewrite rule, from: ann, dial: "17", expect: {redirecting: "local:517"}}
  - name: names give way before numbers do, where a frame is full
    from: longest
    dial: "18"
    calling_subaddress: "ia5:1234567890123456789"
    expect: {redirecting: "local:19", original_called: "local:18", calling_name: *long}
