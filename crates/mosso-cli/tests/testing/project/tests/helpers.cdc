import Test
import BlockchainHelpers
import "Counter"

access(all) let user = Test.createAccount()

access(all) fun deployCounter() {
    Test.expect(Test.deployContract(name: "Counter", path: "../contracts/Counter.cdc", arguments: [5]), Test.beNil())
}

access(all) fun add(_ amount: Int): Test.TransactionResult {
    return executeTransaction("../programs/add.cdc", [amount], user)
}

access(all) fun evaluate(_ imports: String, _ type: String, _ expression: String): AnyStruct? {
    let outcome = Test.executeScript("\(imports)\naccess(all) fun main(): \(type) { return \(expression) }", [])
    Test.expect(outcome, Test.beSucceeded())
    return outcome.returnValue
}

access(all) fun countOnChain(): Int {
    return evaluate("import \"Counter\"", "Int", "Counter.count")! as! Int
}
