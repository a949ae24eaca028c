# Germany: DDI of open length, a switchboard for wrong numbers, and 110 and 112.
version: 1
pisns:
  werk:
    prefixes: {public: "0"}
    emergency: ["110", "112"]
    service_codes: {restrict: "*31#"}
    dialling: [{match: "0 0900 !", bar: true}]

nodes:
  anlage:
    area: "69"
    accesses:
      empfang: {number: "20"}
      vertrieb: {numbers: "30-39"}
      fertigung: {numbers: "400-449"}
      technik:
        number: "50"
        terminals: {telefon: {bearers: [speech, audio]}, router: {bearers: data}}
  amt:
    kind: public
    country: "49"
    national_prefix: "0"
    international_prefix: "00"
    services:
      polizei: {number: "110"}
      feuerwehr: {number: "112"}
    subscribers:
      kunde: {number: "+492214710123", area: "221"}

links:
  - ends: [anlage, amt]
    area: "69"
    overlap: true
    ddi:
      - {public: "+4969900090", private: "20"}
      - {public: "+496990009", open: true}
    ddi_format: partial
    present: [{private: "30", count: 10, as: "+49699000930"}]
    intercept: "20"

calls:
  - {name: the switchboard, from: kunde, dial: "069 90009 0", expect: {answered_by: empfang}}
  - {name: two digits, from: kunde, dial: "069 90009 34", expect: {answered_by: vertrieb/34, links: {anlage-amt: {called: "e164:34"}}}}
  - {name: "three, one at a time", from: kunde, dial: "069 90009 412", overlap: true, expect: {answered_by: fertigung/412}}
  - {name: a wrong number, from: kunde, dial: "069 90009 777", expect: {answered_by: empfang}}
  - {name: a data call, from: kunde, dial: "069 90009 50", bearer: data, expect: {answered_by: technik.router}}
  - {name: their own number, from: fertigung/412, dial: "0 0221 4710123", expect: {calling: "national:6990009412"}}
  - {name: sales show one number, from: vertrieb/37, dial: "0 0221 4710123", expect: {calling: "national:699000930"}}
  - {name: the fire brigade, from: fertigung/412, dial: "112", expect: {answered_by: feuerwehr, links: {anlage-amt: {called: "e164:112"}}}}
  - {name: "the police, after the 0", from: fertigung/412, dial: "0 110", overlap: true, expect: {answered_by: polizei}}
