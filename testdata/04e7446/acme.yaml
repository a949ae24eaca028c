# A company with sites in two countries: regions, MSN, DDI and CLIR.
# Alice and Liz both have local number 2001.
version: 1

pisns:
  acme:
    plans: [pnp, implicit]
    regions:
      de:
        code: "7"
        regions:
          berlin: {code: "30"}
          bavaria: {code: "89"}
      uk:
        code: "8"
        regions:
          england: {code: "20"}
    prefixes: {level1: "6", level2: "9", public: "0"}

nodes:
  hq:
    region: berlin
    accesses:
      reception: {number: "2000"}
      alice: {number: "2001"}
      desk:
        msn: ["2010", "2011"]
        default: "2010"
        msn_digits: 2
        terminals:
          phone: {msn: "2010"}
          fax: {msn: "2011"}
  annex:
    region: berlin
    accesses:
      anna: {number: "2101"}
      lab:
        number: "2102"
        terminals:
          logger: {subaddress: "ia5:1"}
          printer: {subaddress: "ia5:2"}
  munich:
    region: bavaria
    accesses:
      bob: {number: "4001"}
      staff: {numbers: "5000-5999"}
  london:
    region: england
    accesses:
      liz: {number: "2001"}
      luke: {number: "2002", identification: implicit}
  isdn-de:
    kind: public
    country: "49"
    national_prefix: "0"
    international_prefix: "00"
    subscribers:
      carol: {number: "+494066969123"}
  isdn-uk:
    kind: public
    country: "44"
    national_prefix: "0"
    international_prefix: "00"
    subscribers:
      dave: {number: "+442079460123"}

links:
  - ends: [hq, annex]
  - ends: [hq, munich]
  - ends: [hq, london]
  - ends: [hq, isdn-de]
    area: "30"
    ddi:
      - {public: "+493023125000", private: "level2:7302000", count: 200}
    ddi_digits: 3
    default: "+493023125000"

calls:
  - name: within a region, a local number stays local
    from: alice
    dial: "2101"
    expect:
      answered_by: anna
      calling: "local:2001"
      links:
        hq-annex: {called: "local:2101"}
        hq-munich: silent

  - name: the calling number is promoted where it leaves Berlin
    from: anna
    dial: "6 89 4001"
    expect:
      route: [annex, hq, munich]
      calling: "level1:302101"
      connected: "level1:894001"
      links:
        hq-annex: {called: "level1:894001", calling: "local:2101"}
        hq-munich: {called: "level1:894001", calling: "level1:302101"}

  - name: between countries, numbers are complete
    from: liz
    dial: "9 7 30 2101"
    expect:
      calling: "level2:8202001"
      connected: "level2:7302101"
      links:
        hq-london: {called: "level2:7302101"}
        hq-annex: {called: "local:2101"}

  - name: Luke is shown the digits that dial back
    from: alice
    dial: "9 8 20 2002"
    expect: {answered_by: luke, calling: "97302001"}

  - name: the MSN picks the fax
    from: bob
    dial: "6 30 2011"
    expect: {answered_by: desk.fax, called: "11", connected: "level1:302011"}

  - name: a terminal cannot claim another's number
    from: desk
    calling: "99"
    dial: "2101"
    expect: {calling: "local:2010", screening: network}

  - name: the subaddress picks the printer
    from: staff/5123
    dial: "6 30 2102"
    subaddress: "ia5:2"
    expect: {answered_by: lab.printer, calling: "level1:895123"}

  - name: CLIR hides the number, and not the subaddress
    from: alice
    dial: "6 89 4001"
    restrict: true
    calling_subaddress: "bcd:123"
    expect:
      calling: restricted
      calling_subaddress: "bcd:123"
      links:
        hq-munich: {calling: "level1:302001 restricted"}

  - name: a public call shows the DDI number
    from: anna
    dial: "0 040 66969123"
    expect:
      answered_by: carol
      calling: "national:3023125101"
      links:
        hq-annex: {called: "+494066969123"}
        hq-isdn-de: {called: "national:4066969123"}

  - name: without a DDI number, the default is shown
    from: bob
    dial: "0 040 66969123"
    expect:
      calling: "national:3023125000"
      links:
        hq-isdn-de: {calling: none}

  - name: a call from abroad comes in by DDI
    from: dave
    dial: "00 49 30 23125101"
    expect:
      route: [isdn-uk, isdn-de, hq, annex]
      calling: "+442079460123"
      connected: "+493023125101"
      links:
        hq-isdn-de: {called: "e164:101"}

  - name: nobody has this number
    from: alice
    dial: "6 89 4999"
    expect: {cause: 1}
