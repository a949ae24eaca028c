# Each native plan alone (clause 7), and what each then finds invalid (8.1).
pisns:
  private: {plans: [pnp]}
  dialled: {plans: [implicit], regions: {x: {code: "1"}, y: {code: "2"}}, prefixes: {level1: "8"}}
  public: {plans: [e164], e164_to_pnp: false}
  country: {plans: [dcc]}
  organisation: {plans: [icd]}
nodes:
  p1: {pisn: private, accesses: {pa: {number: "1"}}}
  p2: {pisn: private, accesses: {pb: {number: "2"}}}
  i1: {pisn: dialled, region: x, accesses: {ia: {number: "10"}}}
  i2: {pisn: dialled, region: y, accesses: {ib: {number: "20"}}}
  e1: {pisn: public, accesses: {ea: {number: "+493023125001"}}}
  e2: {pisn: public, accesses: {eb: {numbers: "+493023125010-+493023125019"}}}
  d1: {pisn: country, accesses: {da: {number: "nsap:39276f0000000000000000000100000000000100"}}}
  d2: {pisn: country, accesses: {db: {number: "nsap:39276f0000000000000000000200000000000100"}}}
  o1:
    pisn: organisation
    accesses:
      oa: {number: "nsap:4700050000000000000000000100000000000100"}
      ob: {number: "nsap:4700050000000000000000000100000000000200"}
  pub: {kind: public, country: "49", national_prefix: "0", subscribers: {pat: {number: "+494066969123"}}}
links:
  - ends: [p1, p2]
  - ends: [i1, i2]
  - ends: [e1, e2]
  - ends: [d1, d2]
  - {ends: [e1, pub], area: "30", ddi: [{public: "+493023125000", count: 100}]}
  - {ends: [d1, pub], ddi: [{public: "+498999998001", private: "nsap:39276f0000000000000000000200000000000100"}]}
calls:
  - {name: 7 PNP, from: pa, dial: "local:2", expect: {calling: "local:1"}}
  - {name: 7 implicit, from: ia, dial: "8220", expect: {calling: "8110", connected: "8220", links: {i1-i2: {called: "8220"}}}}
  - {name: 7 E.164, from: ea, dial: "subscriber:23125012", expect: {route: [e1, e2], calling: "+493023125001"}}
  - {name: 7 E.164 across T, from: eb/+493023125012, dial: "+494066969123", expect: {calling: "national:3023125012", screening: user}}
  - name: 7 DCC
    from: da
    dial: "nsap:39276f0000000000000000000200000000000107"
    expect: {answered_by: db, calling: "nsap:39276f0000000000000000000100000000000100"}
  - {name: 7 ICD, from: oa, dial: "nsap:4700050000000000000000000100000000000200", expect: {answered_by: ob}}
  - name: 7.6 DCC to ISDN
    from: db
    dial: "nsap:59ffff4940669691230000000000000000000000"
    expect: {calling: "national:8999998001", connected: "nsap:59fff494066969123f0000000000000000000000"}
  - {name: 7.6 ISDN to DCC, from: pat, dial: "08999998001", expect: {answered_by: db}}
  - {name: 8.1 PNP not employed, from: ia, dial: "local:10", expect: {cause: 28}}
  - {name: 8.1 implicit not employed, from: pa, dial: "2", expect: {cause: 28}}
  - {name: 8.1 level too high, from: pa, dial: "level1:2", expect: {cause: 28}}
  - {name: 8.1 ICD not employed, from: da, dial: "nsap:4700050000000000000000000100000000000200", expect: {cause: 28}}
  - {name: F.1 no public network, from: pa, dial: "+494066969123", expect: {cause: 3}}
