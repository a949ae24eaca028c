# The subjects of `pinx conform` without arguments. The hub has every kind of neighbour.
version: 1

pisns:
  full:
    regions:
      east: {code: "7", regions: {home: {code: "30"}, near: {code: "89"}}}
      west: {code: "8", regions: {far: {code: "20"}}}
    prefixes: {level1: "6", level2: "9", public: "0"}
  explicit: {plans: [pnp]}
  implicit: {plans: [implicit]}

nodes:
  hub:
    pisn: full
    region: home
    supports: {overlap: true, presentation: true, restriction: true, restart: true, diversion: true, transfer: true, names: true}
    accesses:
      plain: {number: "2001"}
      second: {number: "2002"}
      broadband: {number: "2004", binary: true}
      unlisted: {number: "3001"}
      subaddressed: {number: "2003", terminals: {logger: {subaddress: "ia5:1"}}}
      bus:
        msn: ["2010", "2011"]
        msn_digits: 2
        terminals:
          numbered: {msn: "2010"}
          both: {msn: "2011", subaddress: "ia5:1"}
      moved: {number: "2020", forward: {always: "6 89 2001"}}
      withheld: {number: "2021", clir: permanent, forward: {always: "6 89 2001"}}
      travelling: {number: "2022", forward: {always: "0 0171 5550100"}}
    groups:
      team: {number: "2050", members: [second]}
  same-region: {pisn: full, region: home, accesses: {sam: {number: "2101"}}}
  next-region: {pisn: full, region: near, accesses: {nina: {number: "2001"}}}
  next-country: {pisn: full, region: far, accesses: {fay: {number: "2001"}}}

  explicit-only: {pisn: explicit, accesses: {ed: {number: "10"}, eve: {number: "11"}}}
  explicit-peer: {pisn: explicit, accesses: {eli: {number: "20"}}}
  implicit-only: {pisn: implicit, accesses: {ian: {number: "10"}, ida: {number: "11"}}}
  implicit-peer: {pisn: implicit, accesses: {ivy: {number: "20"}}}

  carrier: {kind: public, country: "49", national_prefix: "0", international_prefix: "00"}

links:
  - ends: [hub, same-region]
  - ends: [hub, next-region]
  - {ends: [next-country, hub], diversion: reroute}
  - ends: [explicit-only, explicit-peer]
  - ends: [implicit-only, implicit-peer]
  - ends: [hub, explicit-peer]
    mapping:
      - {pisn: explicit, number: "20", as: "4020"}
      - {pisn: full, number: "2000", as: "500", count: 200}
  - {ends: [hub, carrier], area: "30", ddi_digits: 3, ddi: [{public: "+493023125000", private: "2000", count: 200}]}
  - {ends: [hub, carrier], area: "30", ddi_format: subscriber, ddi: [{public: "+493023125200", private: "2000", count: 100}]}
  - {ends: [hub, carrier], area: "30", ddi_format: national, ddi: [{public: "+493023125300", private: "2000", count: 100}]}
  - {ends: [hub, carrier], area: "30", ddi_format: international, ddi: [{public: "+493023125400", private: "2000", count: 100}]}
  - {ends: [hub, carrier], area: "30", ddi_format: implicit, ddi: [{public: "+493023125500", private: "2000", count: 100}]}
  - {ends: [implicit-only, carrier], area: "40", ddi: [{public: "+494066969010", private: "10", count: 20}]}
