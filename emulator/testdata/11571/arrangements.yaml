# Each form at T (8.1.1.3, 8.1.2.3, 8.2.2.3), and a public network without subaddressing (10.3).
pisns: {corp: {prefixes: {public: "0"}, e164_to_pnp: true}}
nodes:
  gw:
    accesses: {ext: {numbers: "100-599"}}
    routes: [{to: "6", via: gw-pub}]
  island: {accesses: {far: {number: "600"}}}
  pub:
    kind: public
    country: "49"
    national_prefix: "0"
    international_prefix: "00"
    subaddress_limit: 0
    subscribers: {pat: {number: "+494066969123"}}
links:
  - {ends: [gw, pub], area: "30", ddi: [{public: "+49305100", private: "100", count: 100}], ddi_digits: 2, screening: false}
  - {ends: [gw, pub], area: "30", ddi: [{public: "+49305200", private: "200", count: 100}], ddi_format: subscriber}
  - {ends: [gw, pub], area: "30", ddi: [{public: "+49305300", private: "300", count: 100}], ddi_format: national}
  - {ends: [gw, pub], area: "30", ddi: [{public: "+49305400", private: "400", count: 100}], ddi_format: international}
  - {ends: [gw, pub], area: "30", ddi: [{public: "+49305500", private: "500", count: 100}], ddi_format: implicit}
  - {ends: [island, pub], ddi: [{public: "+49895600", private: "600"}]}
calls:
  - {name: 8.1.1.3 partial, from: pat, dial: "0305101", expect: {answered_by: ext/101, links: {gw-pub: {called: "e164:01"}}}}
  - {name: 8.1.1.3 subscriber, from: pat, dial: "0305201", expect: {answered_by: ext/201, links: {gw-pub-2: {called: "subscriber:5201"}}}}
  - {name: 8.1.1.3 national, from: pat, dial: "0305301", expect: {answered_by: ext/301, links: {gw-pub-3: {called: "national:305301"}}}}
  - {name: 8.1.1.3 international, from: pat, dial: "0305401", expect: {answered_by: ext/401, links: {gw-pub-4: {called: "+49305401"}}}}
  - {name: 8.1.1.3 unknown, from: pat, dial: "0305501", expect: {answered_by: ext/501, links: {gw-pub-5: {called: "0305501"}}}}
  - name: 8.1.2.3 converted to PNP
    from: ext/101
    dial: "600"
    expect: {route: [gw, pub, island], calling: "local:101", links: {gw-pub: {called: "national:895600"}}}
  - {name: 8.2.2.3 no screening, from: ext/301, dial: "004066969123", expect: {calling: "national:305301", screening: unscreened}}
  - {name: 10.3 no subaddress service, from: pat, dial: "0305101", subaddress: "ia5:1", expect: {subaddress: none}}
