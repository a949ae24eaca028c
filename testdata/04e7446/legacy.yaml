# An old PBX that gets numbers wrong, and the gateway rules that make up for it.
version: 1

pisns:
  retailer:
    regions: {head: {code: "1"}, north: {code: "2"}, south: {code: "3"}}
    prefixes: {level1: "8", public: "0"}

nodes:
  head-office:
    region: head
    misbehave: [prefix_under_national]
    accesses:
      buyer: {number: "300"}
      payroll: {number: "301"}
  old-north:
    region: north
    misbehave: [no_promotion, drops_subaddress, leaks_restricted]
    accesses:
      north-till: {number: "301"}
  old-south:
    region: south
    misbehave: [no_promotion, trusts_terminal]
    accesses:
      south-till: {number: "301"}
  carrier:
    kind: public
    country: "49"
    national_prefix: "0"
    international_prefix: "00"
    subscribers:
      bank: {number: "+496990009123"}

links:
  - ends: [head-office, old-north]
  - ends: [head-office, old-south]
    rewrite:
      - {from: old-south, number: calling, match: "local:", prepend: "3", ton: level1}
  - ends: [head-office, carrier]
    ddi: [{public: "+492214710300", private: "300", count: 100}]
    rewrite:
      - {from: head-office, number: called, match: "national:0", strip: 1}

calls:
  - name: an unpromoted number is taken for a colleague's
    from: north-till
    dial: "8 1 300"
    calling_subaddress: "ia5:4"
    expect: {calling: "local:301", calling_subaddress: none}
  - name: a rewrite rule mends the same fault in the south
    from: south-till
    dial: "8 1 300"
    expect: {calling: "level1:3301"}
  - name: a terminal is believed
    from: south-till
    calling: "999"
    dial: "8 1 300"
    expect: {calling: "level1:3999"}
  - name: restricted digits reach the till
    from: payroll
    dial: "8 2 301"
    restrict: true
    expect: {calling: "level1:1301 restricted"}
  - name: the prefix is stripped from one number, and the other is replaced
    from: payroll
    dial: "0 069 90009123"
    expect:
      calling: "national:2214710300"
      links: {head-office-carrier: {called: "national:6990009123", calling: "national:02214710301"}}
