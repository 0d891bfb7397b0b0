import Test
import BlockchainHelpers
import "helpers.cdc"
import "Counter"

access(all) var start: UInt64 = 0
access(all) let calls: [String] = []

access(all) fun setup() {
    Test.expectFailure(fun () { log(Counter.count) }, errorMessageSubstring: "failed to load contract")
    deployCounter()
    start = getCurrentBlockHeight()
}

access(all) fun beforeEach() {
    Test.reset(to: start)
    calls.append("before")
}

access(all) fun afterEach() {
    calls.append("after")
}

access(all) fun transactionOf(_ amount: Int, signers: [Test.TestAccount]): Test.Transaction {
    let code = Test.readFile("../programs/add.cdc")
    return Test.Transaction(code: code, authorizers: [user.address], signers: signers, arguments: [amount])
}

access(all) fun testZAccountsAreSequential() {
    Test.assertEqual(Address(0x1a), user.address)
    Test.assertEqual(Address(0x1b), Test.createAccount().address)
    Test.assertEqual(Address(0x1), Test.serviceAccount().address)
    Test.assertEqual(user.publicKey.publicKey, getAccount(user.address).keys.get(keyIndex: 0)!.publicKey.publicKey)
    Test.expectFailure(fun () { Test.getAccount(0x99) }, errorMessageSubstring: "was not found")
}

access(all) fun testATestsRunInSourceOrderBetweenHooks() {
    Test.assertEqual(["before", "after", "before"], calls)
}

access(all) fun testContractsLiveAtTheirAlias() {
    Test.assertEqual("A.0000000000000008.Counter.Added", Type<Counter.Added>().identifier)
}

access(all) fun testTestCodeAndChainShareOneState() {
    Test.assertEqual(5, Counter.count)
    add(1)
    Test.assertEqual(6, Counter.count)
    Counter.add(10)
    Test.assertEqual(16, countOnChain())
    add(1)
    Test.assertEqual(17, Counter.count)
    Test.assertEqual(3, Test.eventsOfType(Type<Counter.Added>()).length)
}

access(all) fun testLargeContainersStayRightAcrossTransactions() {
    for number in InclusiveRange(1, 3000) {
        Counter.add(1)
    }
    add(7)
    let copy = *Counter.history
    add(8)
    Counter.add(9)
    Test.assertEqual(3001, copy.length)
    Test.assertEqual(9, evaluate("import \"Counter\"", "Int", "Counter.history[3002]!")!)
}

access(all) fun testAReferenceIntoAContractKeepsItsOldValue() {
    for number in InclusiveRange(1, 3000) {
        Counter.add(1)
    }
    add(1)
    let history = Counter.history
    add(2)
    Test.expect(history[3001], Test.beNil())
    Test.reset(to: start)
    Test.assertEqual(1, history[1500]!)
    Test.assertEqual(3001, history.keys.length)
}

access(all) fun testAFailedTransactionChangesNothing() {
    Test.assertError(add(-1), errorMessage: "pre-condition failed: cannot add -1")
    Test.expect(add(2000), Test.beFailed())
    Test.assertError(Test.executeTransaction(transactionOf(1, signers: [])), errorMessage: "authorization failed")
    Test.assertEqual(5, Counter.count)
    Test.expect(Test.eventsOfType(Type<Counter.Added>()), Test.beEmpty())
}

access(all) fun testTransactionsShareABlock() {
    Test.addTransaction(transactionOf(1, signers: [user]))
    Test.expectFailure(fun () { Test.commitBlock() }, errorMessageSubstring: "cannot be committed")
    Test.assert(Test.executeNextTransaction()!.computationUsed > 0)
    Test.expect(Test.executeNextTransaction(), Test.beNil())
    let results = Test.executeTransactions([transactionOf(2, signers: [user]), transactionOf(-1, signers: [user])])
    Test.expect(results[0], Test.beSucceeded())
    Test.expect(results[1], Test.beFailed())
    Test.assertEqual(start + 1, getCurrentBlock().height)
    Test.assertEqual(8, Counter.count)
}

access(all) fun testATransactionKnowsItsPlaceInTheBlock() {
    let code = "transaction(index: UInt32) { execute { assert(getTransactionIndex() == index) } }"
    let transactions = ([0, 1] as [UInt32]).map(fun (index: UInt32): Test.Transaction {
        return Test.Transaction(code: code, authorizers: [], signers: [], arguments: [index])
    })
    for outcome in Test.executeTransactions(transactions) {
        Test.expect(outcome, Test.beSucceeded())
    }
}

access(all) fun testEventsAndLogs() {
    add(3)
    let added = Test.events().removeLast() as! Counter.Added
    Test.assertEqual(3, added.amount)
    Test.assertEqual([] as [String], added.tags)
    log(1)
    Test.assertEqual(["adding", "1"], Test.logs().slice(from: Test.logs().length - 2, upTo: Test.logs().length))
}

access(all) fun testOneClock() {
    let now = getCurrentBlock().timestamp
    Test.moveTime(by: 100.0)
    Test.moveTime(by: -40.0)
    Test.assertEqual(now + 60.0, getCurrentBlock().timestamp)
    Test.assertEqual(now + 60.0, evaluate("", "UFix64", "getCurrentBlock().timestamp")!)
    Test.assertEqual(now + 100.0, getBlock(at: start + 1)!.timestamp)
    Test.assertEqual(now + 100.0, evaluate("", "UFix64", "getBlock(at: \(start + 1))!.timestamp")!)
    Test.reset(to: start)
    Test.assertEqual(now, getCurrentBlock().timestamp)
    Test.expectFailure(fun () { Test.reset(to: start + 1) }, errorMessageSubstring: "cannot reset")
}

access(all) fun testSnapshotsGoBothWays() {
    Test.createSnapshot(name: "five")
    Counter.add(1)
    Test.createSnapshot(name: "six")
    Test.loadSnapshot(name: "five")
    Test.assertEqual(5, Counter.count)
    Test.loadSnapshot(name: "six")
    Test.assertEqual(6, Counter.count)
    Test.expectFailure(fun () { Test.loadSnapshot(name: "seven") }, errorMessageSubstring: "does not exist")
}

access(all) fun testDeployingAgainUpdates() {
    add(1)
    deployCounter()
    Test.assertEqual(6, Counter.count)
    let error = Test.deployContract(name: "Other", path: "../contracts/Counter.cdc", arguments: [])
    Test.assert(error!.message.contains("it declares `Counter`"))
}

access(all) fun testFilesStayInsideTheProject() {
    Test.expectFailure(fun () { Test.readFile("../../main.rs") }, errorMessageSubstring: "outside the project")
    Test.expectFailure(fun () { Test.readFile("absent.cdc") }, errorMessageSubstring: "cannot read file")
}

access(all) fun testFlow() {
    Test.assertEqual(1000000000.0, getFlowBalance(account: Test.serviceAccount()))
    let later = Test.createAccount()
    for account in [user, later] {
        Test.expect(mintFlow(to: account, amount: 10.0), Test.beSucceeded())
        Test.expect(burnFlow(from: account, amount: 4.0), Test.beSucceeded())
        Test.assertEqual(6.0, getFlowBalance(account: account))
    }
}
