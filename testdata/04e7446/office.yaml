# One PBX: MSNs on a bus, a hunt group, service codes, busy and no answer.
version: 1

pisns:
  practice:
    prefixes: {public: "0"}
    service_codes: {restrict: "#31#", present: "*31#"}
    short_numbers:
      "9": "10"                      # the front desk
      "*98#": "80"                   # voice mail
      "abbreviated:1": "+494066969123"

nodes:
  pbx:
    accesses:
      front: {number: "10", answer: busy}
      back: {number: "11"}
      doctor: {number: "20", clir: by_default, colr: permanent}
      meeting: {number: "21", answer: never}
      storeroom: {number: "22", answer: silent}
      consulting: {number: "23", answer: reject}
      voicemail: {number: "80", answer_after: 0s}
      bus:
        msn:
          - "30"
          - "31"
          - {number: "32", format: national}
        terminals:
          phone: {msn: "30"}
          fax: {msn: "31"}
          card-reader: {msn: "32", subaddress: "ia5:PAY"}
    groups:
      appointments: {number: "50", members: [front, back]}
  carrier:
    kind: public
    country: "49"
    national_prefix: "0"
    international_prefix: "00"
    subscribers:
      lab: {number: "+494066969123"}

links:
  - ends: [pbx, carrier]
    area: "30"
    ddi: [{public: "+49302312500", private: "00", count: 100}]
    ddi_digits: 2

calls:
  - name: the hunt group passes over a busy member
    from: lab
    dial: "030 23125 50"
    expect: {answered_by: back, connected: "national:302312511"}
  - name: only the fax takes a call for its MSN
    from: back
    dial: "31"
    expect: {answered_by: bus.fax, called: "31"}
  - name: each MSN has its own format
    from: back
    dial: "32"
    subaddress: "ia5:PAY"
    expect: {answered_by: bus.card-reader, called: "national:302312532"}
  - name: the doctor's number is withheld by default
    from: doctor
    dial: "abbreviated:1"
    expect: {answered_by: lab, calling: restricted}
  - name: a service code shows it for one call
    from: doctor
    dial: "*31# 0 040 66969123"
    expect: {calling: "national:302312520"}
  - name: another withholds anyone's
    from: back
    dial: "#31#30"
    expect: {calling: restricted}
  - name: COLR hides who answered
    from: back
    dial: "20"
    expect: {connected: restricted}
  - {name: a service code reaches voice mail, from: back, dial: "*98#", expect: {answered_by: voicemail}}
  - {name: busy, from: back, dial: "9", expect: {cause: 17}}
  - {name: nobody answers within T301, from: back, dial: "21", expect: {cause: 19}}
  - {name: the terminal is unplugged, from: back, dial: "22", expect: {cause: 18}}
  - {name: the call is rejected, from: back, dial: "23", expect: {cause: 21}}
