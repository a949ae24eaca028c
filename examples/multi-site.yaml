# Three sites: site codes, central trunks, and emergency calls that leave locally.
# The depot has no line of its own: `pinx check --link-loss` says what that risks.
version: 1
pisns:
  firm:
    regions: {london: {code: "71"}, leeds: {code: "72"}}
    prefixes: {public: "9"}
    emergency: ["999", "112"]
    dialling: [{match: "7[12] XXX", as: level1}]

nodes:
  head-office:
    region: london
    area: "20"
    accesses:
      staff: {numbers: "200-249", except: "242", identification: implicit}
  depot:
    region: london
    area: "20"
    accesses:
      stores: {numbers: "250-259"}
      moved: {number: "242"}
  north:
    region: leeds
    area: "113"
    accesses:
      sales: {numbers: "200-219", identification: implicit}
    routes:
      - {to: emergency, via: carrier}
      - {to: public, via: [head-office, carrier]}
  carrier:
    kind: public
    country: "44"
    national_prefix: "0"
    international_prefix: "00"
    services:
      london-999: {number: "999", area: "20"}
      london-112: {number: "112", area: "20"}
      leeds-999: {number: "999", area: "113"}
      leeds-112: {number: "112", area: "113"}
    subscribers:
      client: {number: "+441174960555", area: "117"}

links:
  - ends: [head-office, depot]
  - ends: [head-office, north]
  - ends: [head-office, carrier]
    area: "20"
    ddi:
      - {public: "+442079460200", private: "level1:71200", count: 60}
      - {public: "+441134960200", private: "level1:72200", count: 20}
    rewrite:
      - from: head-office
        number: called
        cisco: |
          voice translation-rule 10
           rule 1 reject /^90[89]/ type national
  - ends: [north, carrier]
    area: "113"
    channels: 2
    ddi: [{public: "+441134960999", private: "200"}]
    present: [{private: "200", count: 20, as: "+441134960999"}]

calls:
  - {name: between sites, from: staff/201, dial: "72 205", expect: {answered_by: sales/205, calling: "71201"}}
  - {name: a moved extension keeps its DDI number, from: client, dial: "020 7946 0242", expect: {answered_by: moved}}
  - name: public calls leave in London
    from: sales/205
    dial: "9 0117 496 0555"
    expect: {route: [north, head-office, carrier], calling: "national:1134960205"}
  - {name: the gateway rejects premium rate, from: sales/205, dial: "9 0909 879 0123", expect: {cause: 21}}
  - name: emergency calls leave in Leeds
    from: sales/205
    dial: "999"
    expect: {answered_by: leeds-999, calling: "national:1134960999", route: [north, carrier]}
  - {name: the depot's leave by head office, from: stores/250, dial: "9 999", expect: {answered_by: london-999, calling: "national:2079460250"}}
