import Test

access(all) struct Pair {
    access(all) let values: {String: [Int]}

    init(_ values: {String: [Int]}) {
        self.values = values
    }
}

access(all) fun refuses(_ value: AnyStruct, _ matcher: Test.Matcher, _ message: String) {
    Test.expectFailure(fun () { Test.expect(value, matcher) }, errorMessageSubstring: message)
}

access(all) fun testAssertions() {
    Test.assert(true)
    Test.assert(true, message: "unused")
    Test.expectFailure(fun () { Test.assert(false) }, errorMessageSubstring: "assertion failed")
    Test.expectFailure(fun () { Test.fail() }, errorMessageSubstring: "assertion failed")
    Test.expectFailure(fun () { Test.fail(message: "why") }, errorMessageSubstring: "assertion failed: why")
}

access(all) fun testEqualityIsDeepAndKnowsTypes() {
    Test.assertEqual(Pair({"a": [1], "b": []}), Pair({"b": [], "a": [1]}))
    Test.expectFailure(fun () { Test.assertEqual([1], [2]) }, errorMessageSubstring: "not equal: expected: [1], actual: [2]")
    Test.expectFailure(fun () { Test.assertEqual(1, UInt8(1)) }, errorMessageSubstring: "expected: Int, actual: UInt8")
}

access(all) fun testExpectFailureNeedsTheRightFailure() {
    Test.expectFailure(fun () {
        Test.expectFailure(fun () {}, errorMessageSubstring: "")
    }, errorMessageSubstring: "Expected a failure, but found none.")
    Test.expectFailure(fun () {
        Test.expectFailure(fun () { panic("one") }, errorMessageSubstring: "two")
    }, errorMessageSubstring: "Expected error message to include: \"two\"")
}

access(all) fun recurse(): Int {
    return recurse() + 1
}

access(all) fun testAnAbortLeavesNothingBehind() {
    let numbers = [1]
    Test.expectFailure(fun () { for number in numbers { panic("inside") } }, errorMessageSubstring: "inside")
    numbers.append(2)
    for attempt in [1, 2] {
        Test.expectFailure(fun () { recurse() }, errorMessageSubstring: "call stack limit")
    }
    Test.assertEqual([1, 2], numbers)
}

access(all) fun testMatchers() {
    Test.expect(nil, Test.beNil())
    Test.expect("a", Test.equal("a"))
    Test.expect(1, Test.equal<Int>(1))
    Test.expect(1.5, Test.beGreaterThan(1.0).and(Test.beLessThan(2.0)))
    Test.expect([] as [Int], Test.beEmpty())
    Test.expect({"a": 1}, Test.haveElementCount(1).and(Test.contain("a")))
    Test.expect([1, 2], Test.contain(3).or(Test.not(Test.beEmpty())))
    Test.expect(4, Test.newMatcher(fun (_ value: Int): Bool { return value % 2 == 0 }))
    Test.expect(4, Test.Matcher(test: fun (value: AnyStruct): Bool { return value.isInstance(Type<Int>()) }))
}

access(all) fun testMatchersSayWhatTheyWanted() {
    refuses(1, Test.beNil(), "expected nil, but the given value is: 1")
    refuses(1, Test.beGreaterThan(1).or(Test.equal(0)), "expected more than 1 or 0")
    refuses([1], Test.contain(2), "a container with 2")
    refuses(1, Test.beEmpty(), "expected Array or Dictionary argument")
    refuses(1, Test.beLessThan(2.0), "cannot compare `Int` and `UFix64`")
    refuses("a", Test.newMatcher(fun (_ value: Int): Bool { return true }), "expected a value of type `Int`")
}
