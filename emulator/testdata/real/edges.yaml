# Where rules, codes, bars and emergency numbers meet. A give_up below T302 shows that a call did not wait for it.
version: 1
pisns:
  p:
    prefixes: {public: "0"}
    emergency: "112"
    service_codes: {restrict: "#31#"}
    short_numbers: {"*1#": "200", "*9": "e164:116117"}
    dialling:
      - {match: "!", from: lift, bar: true}
      - {match: "1XX", strip: 3, prepend: "200"}
      - {match: "3X", strip: 2, prepend: "201"}
      - {match: "5 118 XX", strip: 1, as: service}
      - {match: "7 !", from: guest, bar: true}
      - {match: "7 !", strip: 1, as: subscriber}
      - {match: "*6X#", strip: 4, prepend: "201"}
      - {match: "0 0900 !", bar: true}
nodes:
  gate:
    accesses: {ann: {number: "200"}, ben: {number: "201", bearers: speech}, modem: {number: "202", bearers: data}, long: {number: "3000"}}
    groups: {team: {number: "250", members: [ann, ben, modem]}, solo: {number: "251", members: ann}}
  far:
    accesses: {lift: {number: "400"}, guest: {number: "401"}}
    dialling: [{match: "100", strip: 3, prepend: "400"}]
  amt:
    kind: public
    country: "49"
    national_prefix: "0"
    services:
      fire: {number: "112"}
      fire-berlin: {number: "112", area: "30"}
      police: {number: "110"}
      doctor: {number: "116117"}
    subscribers: {kim: {number: "+49305550100", area: "30"}, bonn: {number: "+492285550100", area: "228"}}
links:
  - {ends: [gate, far], overlap: true}
  - ends: [gate, amt]
    area: "30"
    overlap: true
    ddi: [{public: "+4930777200", private: "200", count: 10}]
    intercept: "201"
    rewrite:
      - {from: amt, number: calling, cisco: "rule 1 reject /^228/"}
calls:
  - {name: no rule comes before 112, from: ann, dial: "112", expect: {answered_by: fire-berlin}}
  - {name: nor a bar, from: lift, dial: "112", overlap: true, give_up: 5s, expect: {answered_by: fire-berlin, links: {gate-far: {called: "e164:112"}}}}
  - {name: 110 is known after the prefix, from: lift, dial: "0 110", overlap: true, give_up: 5s, expect: {answered_by: police}}
  - {name: and not without it, from: guest, dial: "110", expect: {answered_by: ann}}
  - {name: "112 after a code, before #", from: lift, dial: "#31# 112#", expect: {answered_by: fire-berlin}}
  - {name: a rule gives 112 no area, from: ann, dial: "7 112", expect: {answered_by: fire-berlin, links: {gate-amt: {called: "e164:112"}}}}
  - {name: and its bar lets 112 through, from: guest, dial: "7 112", overlap: true, expect: {answered_by: fire-berlin}}
  - {name: but nothing else, from: guest, dial: "7 5550100", expect: {cause: 21}}
  - {name: a type gives 112 no area, from: ann, dial: "subscriber:112", expect: {answered_by: fire-berlin}}
  - {name: a subscriber gets the service for the rest, from: bonn, dial: "112", overlap: true, give_up: 5s, expect: {answered_by: fire}}
  - {name: a service that only a rule knows, from: guest, dial: "5 11880", expect: {cause: 1, links: {gate-amt: {called: "e164:11880"}}}}
  - {name: a short number for a service, from: guest, dial: "*9", expect: {answered_by: doctor}}
  - {name: other services can be barred, from: lift, dial: "0 116117", expect: {cause: 21}}
  - {name: a bar acts at once, from: ann, dial: "0 0900 1", overlap: true, give_up: 5s, expect: {cause: 21}}
  - {name: the node's rules come first, from: guest, dial: "100", expect: {answered_by: lift}}
  - {name: a whole pattern goes at once, from: ann, dial: "31", overlap: true, give_up: 5s, expect: {answered_by: ben}}
  - {name: unless a longer number starts so, from: ann, dial: "3000", overlap: true, expect: {answered_by: long}}
  - {name: "then # ends it", from: ann, dial: "30#", overlap: true, give_up: 5s, expect: {answered_by: ben}}
  - {name: "# in a short number", from: guest, dial: "*1#", overlap: true, expect: {answered_by: ann}}
  - {name: "# in a pattern", from: guest, dial: "*65#", overlap: true, expect: {answered_by: ben}}
  - {name: "# after digits that have gone on", from: guest, dial: "0 555 01#", overlap: true, give_up: 9s, expect: {cause: 28, links: {gate-amt: {called: "national:3055501"}}}}
  - {name: a hunt group passes over the caller, from: ann, dial: "250", expect: {answered_by: ben}}
  - {name: and over another bearer, from: ann, dial: "250", bearer: data, expect: {answered_by: modem}}
  - {name: and is busy with nobody else, from: ann, dial: "251", expect: {cause: 17}}
  - {name: the intercept, from: kim, dial: "777 209", expect: {answered_by: ben}}
  - {name: a rejected caller, from: bonn, dial: "030 777 200", expect: {cause: 21, links: {gate-amt: silent}}}
