# Rerouteing. Dover hands calls back to Leeds, which has its own link to Truro.
pisns:
  firm:
    regions: {north: {code: "1"}, south: {code: "2"}, west: {code: "3"}}
    prefixes: {level1: "8", public: "0"}
nodes:
  leeds: {region: north, accesses: {ann: {number: 100, display_name: Ann}, al: {number: 101}}}
  hub: {region: north}
  dover:
    region: south
    accesses:
      ben: {number: 100, forward: {always: "8 3 100"}}
      bea: {number: 101, answer: never, forward: {no_reply: "100", after: 5s}}
      back: {number: 102, answer: busy, forward: {busy: "8 1 101"}}
      near: {number: 103, forward: {always: "104"}}
      dee: {number: 104}
      patient: {number: 105, answer_after: 30s, forward: {no_reply: "8 3 101", after: 5s}}
      racer: {number: 106, answer_after: 7s, forward: {no_reply: "8 3 102", after: 5s}}
      ping: {number: 107, forward: {always: "8 3 107"}}
      shy: {number: 108, clir: permanent, forward: {always: "8 3 100"}}
      out: {number: 109, forward: {always: "0 07700 900123"}}
      private: {number: 110, forward: {always: "8 3 900"}}
    routes: [{to: "level1:39", via: [truro]}]
  truro:
    region: west
    accesses:
      cy: {number: 100, display_name: Cy}
      engaged: {number: 101, answer: busy}
      mute: {number: 102, answer: silent}
      pong: {number: 107, forward: {always: "8 2 107"}}
  carrier: {kind: public, country: "44", national_prefix: "0", subscribers: {mobile: {number: "+447700900123"}, home: {number: "+441632960001"}}}
links:
  - ends: [leeds, hub]
  - {ends: [hub, dover], diversion: reroute}
  - {ends: [leeds, truro], diversion: reroute}
  - {ends: [dover, truro], diversion: reroute}
  - {ends: [leeds, carrier], ddi: [{public: "+442079460100", private: "level1:2100", count: 10}]}
calls:
  - name: the request passes a transit PINX, and Dover drops out
    from: ann
    dial: "8 2 100"
    expect:
      answered_by: cy
      route: [leeds, truro]
      calling: "level1:1100"
      calling_name: Ann
      redirecting: "level1:2100"
      connected: "level1:3100"
      connected_name: Cy
      links: {dover-truro: silent}
  - {name: on no reply and in a chain, from: ann, dial: "8 2 101", expect: {route: [leeds, truro], redirecting: "level1:2100", original_called: "level1:2101"}}
  - {name: back to the caller's own PINX, from: ann, dial: "8 2 102", expect: {answered_by: al, route: [leeds], calling: "local:100", redirecting: "level1:2102"}}
  - {name: a user of the same PINX needs no rerouteing, from: ann, dial: "8 2 103", expect: {answered_by: dee, route: [leeds, hub, dover]}}
  - {name: the new call fails, from: ann, dial: "8 2 105", expect: {answered_by: patient, connected: "level1:2105", links: {engaged: sent}}}
  - {name: the first user answers after all, from: ann, dial: "8 2 106", expect: {answered_by: racer, links: {mute: sent}}}
  - {name: the counter ends a loop, from: ann, dial: "8 2 107", expect: {cause: 25}}
  - {name: restriction survives it, from: ann, dial: "8 2 108", expect: {redirecting: restricted, links: {leeds-truro: {redirecting: "level1:2108 restricted"}}}}
  - {name: to the public network, from: ann, dial: "8 2 109", expect: {answered_by: mobile, route: [leeds, carrier], calling: "national:2079460109"}}
  - {name: refused by Leeds and so switched by Dover, from: ann, dial: "8 2 110", expect: {cause: 1, links: {dover-truro: {called: "level1:3900", redirecting: "level1:2110"}}}}
  - {name: a gateway reroutes an outside call, from: home, dial: "02079460100", expect: {answered_by: cy, route: [carrier, leeds, truro], calling: "+441632960001"}}
