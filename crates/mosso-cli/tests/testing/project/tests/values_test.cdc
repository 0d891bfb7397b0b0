import Test
import "helpers.cdc"
import "Shapes"

access(all) var cases = 0

access(all) fun setup() {
    Test.expect(Test.deployContract(name: "Shapes", path: "../contracts/Shapes.cdc", arguments: []), Test.beNil())
    deployCounter()
}

access(all) fun shape(_ type: String, _ expression: String): AnyStruct? {
    return evaluate("import \"Shapes\"", type, expression)
}

access(all) fun testAStandardContractComesFromTheDependencies() {
    Test.assertEqual(["Burner"], *getAccount(0x1).contracts.names)
}

access(all) fun testResultsKeepTheirTypes() {
    Test.assertEqual([] as [UInt64], shape("[UInt64]", "[]")!)
    Test.assertEqual({"a": 1} as {String: AnyStruct}, shape("{String: AnyStruct}", "{\"a\": 1}")!)
    Test.assertEqual(Shapes.Point(x: 1, color: nil), shape("Shapes.Point?", "Shapes.Point(x: 1, color: nil)")!)
    Test.assertEqual(Type<@Shapes.Tile>(), shape("Type", "Type<@Shapes.Tile>()")!)
    Test.expect(shape("Int?", "nil"), Test.beNil())
}

access(all) fun testReferencesAndCapabilitiesComeBack() {
    let tile = "getAccount(0x7).capabilities.get<&Shapes.Tile>(/public/tile)"
    Test.assertEqual([4], shape("&[Int]", "\(tile).borrow()!.sides")!)
    Test.assertEqual(4, (shape("&Shapes.Tile?", "\(tile).borrow()")! as! &Shapes.Tile).sides[0])
    Test.assert((shape("Capability", tile)! as! Capability<&Shapes.Tile>).check())
}

access(all) fun testAScriptMayDeclareItsResult() {
    let own = evaluate("access(all) struct Own {}", "[Own]", "[Own()]")! as! [AnyStruct]
    Test.assert(own[0].getType().identifier.contains("Own"))
}

access(all) fun testValuesSurviveARoundTrip(
    point: Shapes.Point,
    table: {String: [Int?]},
    wide: Int256,
    fixed: [UFix64; 2],
    path: StoragePath,
    character: Character,
    address: Address,
    number: Integer
) {
    let values: [AnyStruct] = [point, table, wide, fixed, path, character, address, number]
    let parameters = "a: Shapes.Point, b: {String: [Int?]}, c: Int256, d: [UFix64; 2], e: Path, f: Character, g: Address, h: Integer"
    let code = "import \"Shapes\"\naccess(all) fun main(\(parameters)): {String: [Int?]} { return b }"
    Test.assertEqual(table, Test.executeScript(code, values).returnValue!)
}

access(all) fun testEachCaseStartsAfresh(amount: UInt8) {
    cases = cases + 1
    add(Int(amount))
    Test.assertEqual(1, cases)
    Test.assertEqual(5 + Int(amount), countOnChain())
}

access(all) fun testAPropertyLeavesNoTrace() {
    Test.assertEqual(0, cases)
    Test.assertEqual(5, countOnChain())
}
