# Calls that are forwarded to the public network, or by it.
pisns:
  a: {prefixes: {public: "0"}}
  b: {prefixes: {public: "0"}}
  c: {prefixes: {public: "0"}}
nodes:
  usual:
    pisn: a
    accesses:
      ann: {number: 10, display_name: Ann}
      bo: {number: 11, forward: {always: "0 07700 900123"}}
      shy: {number: 12, clir: permanent, forward: {always: "0 07700 900123"}}
      inner: {number: 50, forward: {always: "0 07700 900123"}}
      twice: {number: 13, forward: {always: "11"}}
      round: {number: 14, forward: {always: "0 020 7946 0014"}}
  branch: {pisn: a, accesses: {far: {number: 15, forward: {always: "0 07700 900123"}}, fay: {number: 16}}}
  screened: {pisn: b, accesses: {cal: {number: 10}, cat: {number: 11, forward: {always: "0 07700 900123"}}}}
  trusted: {pisn: c, accesses: {tom: {number: 11, forward: {always: "0 07700 900123"}}}}
  carrier:
    kind: public
    country: "44"
    national_prefix: "0"
    subscribers:
      mobile: {number: "+447700900123"}
      home: {number: "+441632960001", display_name: Home}
      moved: {number: "+441632960002", forward: {always: "020 7946 0016"}}
      gone: {number: "+441632960003", forward: {always: "01632 960001"}}
links:
  - ends: [usual, branch]
  - {ends: [usual, carrier], default: "+442079460000", ddi: [{public: "+442079460010", private: 10, count: 10}]}
  - {ends: [screened, carrier], forwarded_calling: caller, default: "+442079460100", ddi: [{public: "+442079460110", private: 10, count: 10}]}
  - {ends: [trusted, carrier], forwarded_calling: caller, screening: false, ddi: [{public: "+442079460210", private: 10, count: 10}]}
calls:
  - name: the forwarder's number, and no name
    from: ann
    dial: "11"
    expect: {calling: "national:2079460011", redirecting: "national:2079460011", calling_name: none, links: {usual-carrier: {calling_name: none}}}
  - {name: of an outside call too, from: home, dial: "020 7946 0011", expect: {answered_by: mobile, calling: "national:2079460011", screening: user}}
  - {name: from another PINX, from: home, dial: "020 7946 0015", expect: {answered_by: mobile, calling: "national:2079460015"}}
  - {name: withheld as the forwarder's own would be, from: ann, dial: "12", expect: {calling: restricted, redirecting: restricted}}
  - {name: a forwarder with no DDI number, from: ann, dial: "50", expect: {calling: "national:2079460000", screening: network, redirecting: none}}
  - {name: both forwarders, from: ann, dial: "13", expect: {redirecting: "national:2079460011", original_called: "national:2079460013"}}
  - {name: a loop through the public network ends when the trunk is full, from: ann, dial: "14", expect: failed}
  - {name: the caller's own DDI number passes, from: cal, dial: "11", expect: {calling: "national:2079460110", redirecting: "national:2079460111"}}
  - name: an outside caller's is replaced
    from: home
    dial: "020 7946 0111"
    expect: {calling: "national:2079460100", screening: network, links: {screened-carrier: {calling: "national:1632960001"}}}
  - {name: unless the trunk is not screened, from: home, dial: "020 7946 0211", expect: {calling: "national:1632960001", screening: unscreened}}
  - name: forwarded by the public network
    from: home
    dial: "01632 960002"
    expect: {answered_by: fay, redirecting: "+441632960002", calling_name: Home, links: {usual-branch: {redirecting: "+441632960002", calling_name: Home}}}
  - {name: and the caller is in a PISN, from: fay, dial: "0 01632 960003", expect: {answered_by: home, connected: "+441632960001", connected_name: Home}}
