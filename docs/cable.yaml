# A PBX at the end of one cable. live.md walks through it.
version: 1

pisns:
  lab:
    regions:
      east: {code: "7", regions: {north: {code: "1"}, south: {code: "2"}}}
      west: {code: "6", regions: {coast: {code: "3"}}}
    prefixes: {level1: "8", level2: "9", public: "0"}

nodes:
  pbx:                               # the real one: give its true numbers
    external: true
    region: south
    accesses:
      ben: {number: "200"}
      bea: {number: "201"}
      isdn: {msn: ["210", "211"]}
    groups:
      team: {number: "250", members: [bea]}

  tester:                            # pinx plays this, and all beyond it
    region: north
    accesses:
      ann: {number: "100"}
      amy: {number: "101"}
  carrier: {kind: public, country: "49", national_prefix: "0", international_prefix: "00"}

links:
  - name: cable
    ends: [tester, pbx]              # the network side first
    connect: "unix:cable.sock"       # or dahdi:16, misdn:0, e1d:0/0
  - ends: [tester, carrier]
    area: "30"
    ddi:
      - {public: "+493023125100", private: "level1:1100", count: 2}
      - {public: "+493023125200", private: "level1:2200", count: 2}
      - {public: "+493023125210", private: "level1:2210", count: 2}
