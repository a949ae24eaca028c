# Transfer by join.
pisns:
  firm:
    regions: {north: {code: "1"}, south: {code: "2"}, west: {code: "3"}}
    prefixes: {level1: "8", public: "0"}
    service_codes: {restrict: "*31#"}
nodes:
  leeds: {region: north, accesses: {ann: {number: 100, display_name: Ann}, al: {number: 101}}}
  dover:
    region: south
    accesses:
      desk: {number: 100, display_name: Desk}
      dee: {number: 101, display_name: Dee}
      dan: {number: 102}
      pool: {number: 103, terminals: {a: {answer: never}, b: {}}}
      single: {number: 104, channels: 1}
  hub: {region: south}
  truro:
    region: west
    accesses:
      cy: {number: 100, display_name: Cy}
      slow: {number: 101, answer_after: 20s, display_name: Slow}
      hidden: {number: 102, colr: permanent, display_name: Hidden}
      engaged: {number: 103, answer: busy}
      moved: {number: 104, forward: {always: "100"}}
      away: {number: 105, answer: never, forward: {no_reply: "100", after: 10s}}
  carrier: {kind: public, country: "44", national_prefix: "0", subscribers: {home: {number: "+441632960001"}}}
links:
  - ends: [leeds, dover]
  - ends: [dover, hub]
  - ends: [hub, truro]
  - ends: [dover, carrier]
    ddi: [{public: "+442079460100", private: "level1:2100", count: 10}, {public: "+442079460200", private: "level1:3100", count: 10}]
calls:
  - name: each is told of the other
    from: ann
    dial: "8 2 100"
    transfer: "8 3 100"
    expect:
      answered_by: cy
      route: [leeds, dover, hub, truro]
      calling: "level1:1100"
      calling_name: Ann
      connected: "level1:3100"
      connected_name: Cy
      links: {leeds-dover: {connected: "level1:3100"}, hub-truro: {calling: "level1:1100", calling_name: Ann}}
  - {name: within one PINX, from: dan, dial: "100", transfer: "101", expect: {calling: "local:102", calling_name: none, connected: "local:101", connected_name: Dee}}
  - {name: back to the caller's region, from: ann, dial: "8 2 100", transfer: "8 1 101", expect: {calling: "local:100", connected: "local:101", connected_name: none}}
  - {name: while it rings, from: ann, dial: "8 2 100", transfer: "8 3 101", expect: {answered_by: slow, calling: "level1:1100", connected: "level1:3101", connected_name: Slow}}
  - {name: to a user who is withheld, from: ann, dial: "8 2 100", transfer: "8 3 102", expect: {connected: restricted, connected_name: none}}
  - {name: of a caller who is, from: dan, dial: "*31# 100", transfer: "8 3 100", expect: {calling: restricted, links: {hub-truro: {calling: "level1:2102 restricted"}}}}
  - {name: the second call fails, from: ann, dial: "8 2 100", transfer: "8 3 103", expect: {answered_by: desk, cause: 16, connected: "level1:2100"}}
  - {name: or has no channel, from: ann, dial: "8 2 104", transfer: "101", expect: {answered_by: single}}
  - {name: the second call is forwarded, from: ann, dial: "8 2 100", transfer: "8 3 104", expect: {answered_by: cy, redirecting: "local:104", calling: "level1:1100"}}
  - {name: after the join, from: ann, dial: "8 2 100", transfer: "8 3 105", expect: {answered_by: cy, calling: "level1:1100", connected: "level1:3100", connected_name: Cy}}
  - {name: by a terminal on a bus, from: ann, dial: "8 2 103", transfer: "101", expect: {answered_by: dee, calling: "level1:1100"}}
  - {name: of an outside call, from: home, dial: "020 7946 0100", transfer: "8 3 100", expect: {calling: "+441632960001", connected: "national:2079460200"}}
  - {name: to an outside number, from: dan, dial: "100", transfer: "0 01632 960001", expect: {calling: "national:2079460102", connected: "+441632960001"}}
