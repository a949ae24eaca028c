# North America: 9 for a line; 7, 10 or 11 digits; barring; and 911.
version: 1
pisns:
  clinic:
    prefixes: {public: "9"}
    emergency: "911"
    dialling:
      - {match: "9 1 900 !", bar: true}
      - {match: "9 900 XXX XXXX", bar: true} # each way to dial it needs its bar
      - {match: "9 *67 1 900 !", bar: true}
      - {match: "9 1 800 !"} # toll-free, even from the waiting room
      - {match: "9 !", from: waiting-room, bar: true}
      - {match: "9 *67 !", strip: 4, prepend: "9", restrict: true}
      - {match: "9 NXX NXX XXXX", strip: 1, as: national}
      - {match: "0", strip: 1, prepend: "100"}

nodes:
  pbx:
    area: "503"
    accesses:
      reception: {number: "100", identification: implicit}
      doctors: {numbers: "110-129"}
      waiting-room: {number: "199"}
  telco:
    kind: public
    country: "1"
    national_prefix: "1"
    international_prefix: "011"
    services:
      dispatch: {number: "911"}
      directory: {number: "411"}
    subscribers:
      patient: {number: "+15035550177", area: "503"}
      pharmacy: {number: "+19715550142", area: "971"}
      insurer: {number: "+18005550188", area: "800"}

links:
  - ends: [pbx, telco]
    area: "503"
    channels: 23
    channel_numbers: logical
    ddi: [{public: "+15035550100", private: "100", count: 30}]
    ddi_digits: 4
    present: [{private: "199", as: "+15035550100"}]
    intercept: "100"

calls:
  - {name: seven digits, from: doctors/110, dial: "9 555 0177", expect: {answered_by: patient, calling: "national:5035550110"}}
  - {name: "seven digits, ended by #", from: doctors/110, dial: "9 555 0177#", overlap: true, expect: {answered_by: patient}}
  - {name: ten digits, from: doctors/110, dial: "9 971 555 0142", expect: {answered_by: pharmacy}}
  - {name: withheld, from: doctors/110, dial: "9 *67 555 0177", expect: {answered_by: patient, calling: restricted}}
  - {name: premium rate is barred, from: doctors/110, dial: "9 1 900 555 0111", expect: {cause: 21}}
  - {name: directory assistance, from: doctors/110, dial: "9 411", expect: {answered_by: directory}}
  - {name: the operator, from: waiting-room, dial: "0", expect: {answered_by: reception, calling: "199"}}
  - {name: the waiting room is barred, from: waiting-room, dial: "9 555 0177", expect: {cause: 21}}
  - {name: but not from toll-free numbers, from: waiting-room, dial: "9 1 800 555 0188", expect: {answered_by: insurer}}
  - name: nor from 911
    from: waiting-room
    dial: "911"
    overlap: true
    expect: {answered_by: dispatch, calling: "national:5035550100", links: {pbx-telco: {called: "e164:911"}}}
  - {name: shown as it is dialled back, from: pharmacy, dial: "1 503 555 0100", expect: {answered_by: reception, calling: "919715550142"}}
