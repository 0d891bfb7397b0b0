/// Assertions, matchers, and control of the chain that a test runs against.
///
/// The contract holds no state. Its `native` functions are in `natives.rs`.
access(all) contract Test {

    // Assertions

    access(all) view fun assert(_ condition: Bool) {
        assert(condition)
    }

    access(all) view fun assert(_ condition: Bool, message: String) {
        assert(condition, message: message)
    }

    access(all) view fun fail() {
        assert(false)
    }

    access(all) view fun fail(message: String) {
        assert(false, message: message)
    }

    access(all) view fun assertEqual(_ expected: AnyStruct, _ actual: AnyStruct) {
        if expected.getType() != actual.getType() {
            self.fail(
                message: "not equal types: expected: \(expected.getType().identifier), actual: \(actual.getType().identifier)"
                    .concat("\nthe values are \(self.describe(expected)) and \(self.describe(actual))")
            )
        }
        if !self.areEqual(expected, actual) {
            self.fail(message: "not equal: expected: \(self.describe(expected)), actual: \(self.describe(actual))")
        }
    }

    access(all) fun assertError(_ outcome: {Result}, errorMessage: String) {
        if let error = outcome.error {
            if !self.includes(error.message, errorMessage) {
                self.fail(
                    message: "the error message did not contain the given sub-string"
                        .concat("\nexpected: \(self.describe(errorMessage))\nactual: \(error.message)")
                )
            }
        } else {
            self.fail(message: "no error was found\nexpected: \(self.describe(errorMessage))")
        }
    }

    access(all) fun expect(_ value: AnyStruct, _ matcher: Matcher) {
        if !matcher.test(value) {
            self.fail(message: "expected \(matcher.expectation), but \(self.summarize(value))")
        }
    }

    access(all) fun expectFailure(_ functionWrapper: fun(): Void, errorMessageSubstring: String) {
        let message: String = self.attempt(functionWrapper)
            ?? panic("Expected a failure, but found none.")
        if !self.includes(message, errorMessageSubstring) {
            panic("Expected error message to include: \(self.describe(errorMessageSubstring))\nactual: \(message)")
        }
    }

    /// Leaves an error's text unescaped, so that the report can show its source and call stack.
    access(self) view fun summarize(_ value: AnyStruct): String {
        if let outcome = value as? {Result} {
            if let error = outcome.error {
                return "got a failure: \(error.message)"
            }
            return "got a success"
        }
        if let error = value as? Error {
            return "got an error: \(error.message)"
        }
        return "the given value is: \(self.describe(value))"
    }

    // Matchers

    access(all) struct Matcher {
        access(all) let test: fun(AnyStruct): Bool

        /// What a failed `expect` says that it wanted.
        access(contract) let expectation: String

        view init(test: fun(AnyStruct): Bool) {
            self.test = test
            self.expectation = "a value that the matcher accepts"
        }

        view init(expecting: String, test: fun(AnyStruct): Bool) {
            self.test = test
            self.expectation = expecting
        }

        access(all) fun and(_ other: Matcher): Matcher {
            let first: fun(AnyStruct): Bool = self.test
            return Matcher(
                expecting: "\(self.expectation) and \(other.expectation)",
                test: fun (value: AnyStruct): Bool {
                    return first(value) && other.test(value)
                }
            )
        }

        access(all) fun or(_ other: Matcher): Matcher {
            let first: fun(AnyStruct): Bool = self.test
            return Matcher(
                expecting: "\(self.expectation) or \(other.expectation)",
                test: fun (value: AnyStruct): Bool {
                    return first(value) || other.test(value)
                }
            )
        }
    }

    /// `fun(Never): Bool` is the supertype of all predicates. `satisfies` checks each argument.
    access(all) view fun newMatcher(_ test: fun(Never): Bool): Matcher {
        return Matcher(test: fun (value: AnyStruct): Bool {
            return Test.satisfies(value, test)
        })
    }

    access(all) view fun not(_ matcher: Matcher): Matcher {
        return Matcher(expecting: "anything but \(matcher.expectation)", test: fun (value: AnyStruct): Bool {
            return !matcher.test(value)
        })
    }

    access(all) view fun equal(_ expected: AnyStruct): Matcher {
        return Matcher(expecting: self.describe(expected), test: fun (value: AnyStruct): Bool {
            return Test.areEqual(expected, value)
        })
    }

    access(all) view fun beNil(): Matcher {
        return Matcher(expecting: "nil", test: fun (value: AnyStruct): Bool {
            return Test.areEqual(nil, value)
        })
    }

    access(all) view fun beGreaterThan(_ bound: Number): Matcher {
        return Matcher(expecting: "more than \(self.describe(bound))", test: fun (value: AnyStruct): Bool {
            return Test.isLess(bound, value)
        })
    }

    access(all) view fun beLessThan(_ bound: Number): Matcher {
        return Matcher(expecting: "less than \(self.describe(bound))", test: fun (value: AnyStruct): Bool {
            return Test.isLess(value, bound)
        })
    }

    access(all) view fun beEmpty(): Matcher {
        return self.haveElementCount(0)
    }

    access(all) view fun haveElementCount(_ count: Int): Matcher {
        return Matcher(expecting: "a length of \(count)", test: fun (value: AnyStruct): Bool {
            return Test.elementCount(value) == count
        })
    }

    access(all) view fun contain(_ element: AnyStruct): Matcher {
        return Matcher(expecting: "a container with \(self.describe(element))", test: fun (value: AnyStruct): Bool {
            return Test.hasElement(value, element)
        })
    }

    access(all) view fun beSucceeded(): Matcher {
        return self.haveStatus(ResultStatus.succeeded, expecting: "a success")
    }

    access(all) view fun beFailed(): Matcher {
        return self.haveStatus(ResultStatus.failed, expecting: "a failure")
    }

    access(self) view fun haveStatus(_ status: ResultStatus, expecting: String): Matcher {
        return Matcher(expecting: expecting, test: fun (value: AnyStruct): Bool {
            return (value as! {Result}).status == status
        })
    }

    // What goes to the chain, and what comes back

    access(all) struct TestAccount {
        access(all) let address: Address
        access(all) let publicKey: PublicKey

        init(address: Address, publicKey: PublicKey) {
            self.address = address
            self.publicKey = publicKey
        }
    }

    access(all) struct Transaction {
        access(all) let code: String
        access(all) let authorizers: [Address]
        access(all) let signers: [TestAccount]
        access(all) let arguments: [AnyStruct]

        init(code: String, authorizers: [Address], signers: [TestAccount], arguments: [AnyStruct]) {
            self.code = code
            self.authorizers = authorizers
            self.signers = signers
            self.arguments = arguments
        }
    }

    access(all) enum ResultStatus: UInt8 {
        access(all) case succeeded
        access(all) case failed
    }

    access(all) struct Error {
        access(all) let message: String

        init(_ message: String) {
            self.message = message
        }
    }

    access(all) struct interface Result {
        access(all) let status: ResultStatus
        access(all) let error: Error?
    }

    access(all) struct ScriptResult: Result {
        access(all) let status: ResultStatus
        access(all) let returnValue: AnyStruct?
        access(all) let error: Error?

        init(status: ResultStatus, returnValue: AnyStruct?, error: Error?) {
            self.status = status
            self.returnValue = returnValue
            self.error = error
        }
    }

    access(all) struct TransactionResult: Result {
        access(all) let status: ResultStatus
        access(all) let error: Error?
        access(all) let computationUsed: UInt64

        init(status: ResultStatus, error: Error?, computationUsed: UInt64) {
            self.status = status
            self.error = error
            self.computationUsed = computationUsed
        }
    }

    // Accounts

    access(all) fun createAccount(): TestAccount {
        return self.getAccount(self.openAccount())
    }

    access(all) fun getAccount(_ address: Address): TestAccount {
        let publicKey: PublicKey = PublicKey(
            publicKey: self.publicKeyOf(address).decodeHex(),
            signatureAlgorithm: SignatureAlgorithm.ECDSA_P256
        )
        return TestAccount(address: address, publicKey: publicKey)
    }

    access(all) fun serviceAccount(): TestAccount {
        return self.getAccount(0x1)
    }

    // Contracts, scripts and transactions

    access(all) fun deployContract(name: String, path: String, arguments: [AnyStruct]): Error? {
        self.deploy(name, path, arguments)
        return self.error()
    }

    access(all) fun executeScript(_ script: String, _ arguments: [AnyStruct]): ScriptResult {
        let returnValue: AnyStruct? = self.runScript(script, arguments)
        let error: Error? = self.error()
        return ScriptResult(status: self.status(error), returnValue: returnValue, error: error)
    }

    access(all) fun addTransaction(_ tx: Transaction) {
        let signers: [Address] = []
        for signer in tx.signers {
            signers.append(signer.address)
        }
        self.enqueue(tx.code, tx.authorizers, signers, tx.arguments)
    }

    access(all) fun executeNextTransaction(): TransactionResult? {
        if let computation = self.runNext() {
            let error: Error? = self.error()
            return TransactionResult(status: self.status(error), error: error, computationUsed: computation)
        }
        return nil
    }

    access(all) fun executeTransaction(_ tx: Transaction): TransactionResult {
        return self.executeTransactions([tx])[0]
    }

    access(all) fun executeTransactions(_ transactions: [Transaction]): [TransactionResult] {
        for tx in transactions {
            self.addTransaction(tx)
        }
        let results: [TransactionResult] = []
        while results.length < transactions.length {
            results.append(self.executeNextTransaction()!)
        }
        self.commitBlock()
        return results
    }

    access(self) fun error(): Error? {
        if let message = self.lastError() {
            return Error(message)
        }
        return nil
    }

    access(self) fun status(_ error: Error?): ResultStatus {
        return error == nil ? ResultStatus.succeeded : ResultStatus.failed
    }

    // Blocks, time and history

    access(all) native fun commitBlock()
    access(all) native fun reset(to height: UInt64)
    access(all) native fun createSnapshot(name: String)
    access(all) native fun loadSnapshot(name: String)
    access(all) native fun moveTime(by delta: Fix64)

    /// The clock always stands still between calls of `moveTime`, so neither has work to do.
    access(all) fun freezeTime() {}
    access(all) fun unfreezeTime() {}

    access(all) native fun events(): [AnyStruct]
    access(all) native fun eventsOfType(_ type: Type): [AnyStruct]
    access(all) native fun logs(): [String]
    access(all) native fun readFile(_ path: String): String

    // The host's side of all the above

    access(contract) native view fun describe(_ value: AnyStruct): String
    access(contract) native view fun areEqual(_ left: AnyStruct, _ right: AnyStruct): Bool
    access(contract) native view fun isLess(_ left: AnyStruct, _ right: AnyStruct): Bool
    access(contract) native view fun elementCount(_ container: AnyStruct): Int
    access(contract) native view fun hasElement(_ container: AnyStruct, _ element: AnyStruct): Bool
    access(contract) native view fun includes(_ text: String, _ part: String): Bool
    access(contract) native fun satisfies(_ value: AnyStruct, _ predicate: fun(Never): Bool): Bool

    /// Calls the function, and returns the text of its error if it aborts.
    access(contract) native fun attempt(_ function: fun(): Void): String?

    access(contract) native fun openAccount(): Address
    access(contract) native fun publicKeyOf(_ address: Address): String
    access(contract) native fun deploy(_ name: String, _ path: String, _ arguments: [AnyStruct])
    access(contract) native fun runScript(_ code: String, _ arguments: [AnyStruct]): AnyStruct?
    access(contract) native fun enqueue(
        _ code: String,
        _ authorizers: [Address],
        _ signers: [Address],
        _ arguments: [AnyStruct]
    )

    /// Runs the oldest waiting transaction, if there is one, and returns its computation.
    access(contract) native fun runNext(): UInt64?

    /// The error of the last deployment, script or transaction.
    access(contract) native fun lastError(): String?
}
