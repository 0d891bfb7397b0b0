import Test
import BlockchainHelpers
import "Vesting"

access(all) let admin = Test.getAccount(0x07)
access(all) let holder = Test.createAccount()

access(all) fun setup() {
    let error = Test.deployContract(name: "Vesting", path: "../contracts/Vesting.cdc", arguments: [])
    Test.expect(error, Test.beNil())

    let grant = Test.Transaction(
        code: Test.readFile("../transactions/grant.cdc"),
        authorizers: [admin.address, holder.address],
        signers: [admin, holder],
        arguments: [UInt64(1000), UInt64(100)]
    )
    Test.expect(Test.executeTransaction(grant), Test.beSucceeded())
    Test.createSnapshot(name: "granted")
}

access(all) fun beforeEach() {
    Test.loadSnapshot(name: "granted")
}

access(all) fun claimable(): UInt64 {
    return executeScript("../scripts/claimable.cdc", [holder.address]).returnValue! as! UInt64
}

access(all) fun claim(_ amount: UInt64): Test.TransactionResult {
    return executeTransaction("../transactions/claim.cdc", [amount], holder)
}

access(all) fun testNothingIsUnlockedAtFirst() {
    Test.assertEqual(UInt64(0), claimable())
    Test.assertError(claim(1), errorMessage: "only 0 units are unlocked")
}

access(all) fun testClaimingPartOfAGrant() {
    Test.moveTime(by: 25.0)
    Test.expect(claim(100), Test.beSucceeded())

    Test.assertEqual(UInt64(150), claimable())
    Test.assertEqual(UInt64(900), Vesting.outstanding)
    let claimed = Test.eventsOfType(Type<Vesting.Claimed>())[0] as! Vesting.Claimed
    Test.assertEqual(holder.address, claimed.owner!)
}

// A test with parameters runs on many generated arguments.
access(all) fun testUnlockingNeverGoesBack(amount: UInt64, seconds: UInt64, early: UInt64, late: UInt64) {
    pre {
        early <= late
    }
    let before = Vesting.unlocked(amount: amount, elapsed: early, seconds: seconds)
    let after = Vesting.unlocked(amount: amount, elapsed: late, seconds: seconds)
    Test.assert(before <= after && after <= amount)
}

access(all) fun testClaimsNeverOutrunTheClock(wait: UInt8, amounts: [UInt8]) {
    Test.moveTime(by: Fix64(wait))
    for amount in amounts {
        claim(UInt64(amount))
    }
    Test.assert(Vesting.outstanding + UInt64(wait) * 10 >= 1000)
}
