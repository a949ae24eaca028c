package rose

// The operations of ETSI: diversion (EN 300 207-1) and transfer, and the names of the rest.
var etsiOperations = withNames(`
	1 userUserService  2 cUGcall  3 mCIDRequest  4 begin3PTY  5 end3PTY  6 ectExecute
	24 mLPPLFBQuery  25 mLPPCallRequest  26 mLPPCallPreemption
	30 chargingRequest  31 aOCSCurrency  32 aOCSSpecialArr  33 aOCDCurrency  34 aOCDChargingUnit  35 aOCECurrency  36 aOCEChargingUnit
	40 beginCONF  41 addCONF  42 splitCONF  43 dropCONF  44 isolateCONF  45 reattachCONF  46 partyDISC
	0.4.0.196.9.1 statusRequest
	0.4.0.359.1.1 callInfoRetain  0.4.0.359.1.2 cCBSRequest  0.4.0.359.1.3 cCBSDeactivate  0.4.0.359.1.4 cCBSInterrogate
	0.4.0.359.1.5 cCBSErase  0.4.0.359.1.6 cCBSRemoteUserFree  0.4.0.359.1.7 cCBSCall  0.4.0.359.1.8 cCBSStatusRequest
	0.4.0.359.1.9 cCBSBFree  0.4.0.359.1.10 eraseCallLinkageID  0.4.0.359.1.11 cCBSStopAlerting
	0.4.0.359.2.1 cCBS-T-Request  0.4.0.359.2.2 cCBS-T-Call  0.4.0.359.2.3 cCBS-T-Suspend  0.4.0.359.2.4 cCBS-T-Resume
	0.4.0.359.2.5 cCBS-T-RemoteUserFree  0.4.0.359.2.6 cCBS-T-Available
	0.4.0.369.1.1 explicitEctExecute  0.4.0.369.1.2 requestSubaddress  0.4.0.369.1.4 ectLinkIdRequest  0.4.0.369.1.6 ectLoopTest
	0.4.0.745.1.1 mWIActivate  0.4.0.745.1.2 mWIDeactivate  0.4.0.745.1.3 mWIIndicate
	0.4.0.1065.1.1 cCNRRequest  0.4.0.1065.1.2 cCNRInterrogate  0.4.0.1065.2.1 cCNR-T-Request`,
	map[Code]operation{
		"7":  {name: "activationDiversion", argument: etsiActivation},
		"8":  {name: "deactivationDiversion", argument: etsiDeactivation},
		"9":  {name: "activationStatusNotificationDiv", argument: etsiActivation},
		"10": {name: "deactivationStatusNotificationDiv", argument: etsiDeactivation},
		"11": {"interrogationDiversion", sequenceOf(must(Procedure, enumerated), may(BasicService, enumerated), must(Served, servedUser)), diversionsInForce},
		"12": {name: "diversionInformation", argument: sequenceOf(
			must(DiversionReason, enumerated), must(BasicService, enumerated), may(ServedSubaddress, subaddress),
			may(Calling, screened).explicit(0), may(OriginalCalled, unscreened).explicit(1), may(Redirecting, unscreened).explicit(2),
			may(LastReason, enumerated).explicit(3), may(Elements, elements),
		)},
		"13": {name: "callDeflection", argument: sequenceOf(must(Called, address), may(Presentable, boolean))},
		"14": {name: "callRerouteing", argument: sequenceOf(
			must(DiversionReason, enumerated), must(Called, address), must(Counter, integer), must(Elements, elements),
			must(Redirecting, unscreened).explicit(1), may(Subscription, enumerated).explicit(2), may(CallingSubaddress, subaddress).explicit(3),
		)},
		"17": {name: "interrogateServedUserNumbers", result: syntax{setOfBare, []slot{must(Served, partyNumber)}}},
		ETSILegInformation1: {name: "divertingLegInformation1", argument: sequenceOf(
			must(DiversionReason, enumerated), must(Subscription, enumerated), may(Redirection, unscreened),
		)},
		ETSILegInformation2: {name: "divertingLegInformation2", argument: sequenceOf(
			must(Counter, integer), must(DiversionReason, enumerated), may(Redirecting, unscreened).explicit(1), may(OriginalCalled, unscreened).explicit(2),
		)},
		ETSILegInformation3: {name: "divertingLegInformation3", argument: alone(Presentable, boolean)},

		"0.4.0.369.1.3":    {name: "subaddressTransfer", argument: alone(RedirectionSubaddress, subaddress)},
		ETSITransferInform: {name: "ectInform", argument: sequenceOf(must(Status, reversed), may(Redirection, unscreened))},
	})

var (
	etsiActivation   = sequenceOf(must(Procedure, enumerated), must(BasicService, enumerated), must(Redirection, address), must(Served, servedUser))
	etsiDeactivation = sequenceOf(must(Procedure, enumerated), must(BasicService, enumerated), must(Served, servedUser))
)

var etsiErrors = namesByCode(commonErrors + `
	4 notImplemented  23 incomingCallAccepted  26 noChargingInfoAvailable  46 notActivated  48 requestAlreadyAccepted`)

// NI-2 borrows QSIG's calling name. It may say in SETUP that the name will follow.
var ni2Operations = withNames(`1.2.840.10005.0.4 informationFollowing`, map[Code]operation{NameCalling: qsigOperations[NameCalling]})
