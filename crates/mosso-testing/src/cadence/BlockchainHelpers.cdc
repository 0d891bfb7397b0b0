// Short forms of common steps in a test. The FLOW functions need the `FlowToken` contract.

import Test

access(all) native fun getCurrentBlockHeight(): UInt64

access(all) fun executeScript(_ path: String, _ arguments: [AnyStruct]): Test.ScriptResult {
    return Test.executeScript(Test.readFile(path), arguments)
}

access(all) fun executeTransaction(
    _ path: String,
    _ arguments: [AnyStruct],
    _ account: Test.TestAccount
): Test.TransactionResult {
    return Test.executeTransaction(Test.Transaction(
        code: Test.readFile(path),
        authorizers: [account.address],
        signers: [account],
        arguments: arguments
    ))
}

access(all) fun getFlowBalance(account: Test.TestAccount): UFix64 {
    let outcome: Test.ScriptResult = executeScript("\0helper/get_flow_balance.cdc", [account.address])
    Test.expect(outcome, Test.beSucceeded())
    return outcome.returnValue! as! UFix64
}

/// The tokens come out of the service account's vault.
access(all) fun mintFlow(to receiver: Test.TestAccount, amount: UFix64): Test.TransactionResult {
    return executeTransaction("\0helper/mint_flow.cdc", [receiver.address, amount], Test.serviceAccount())
}

access(all) fun burnFlow(from account: Test.TestAccount, amount: UFix64): Test.TransactionResult {
    return executeTransaction("\0helper/burn_flow.cdc", [amount], account)
}
