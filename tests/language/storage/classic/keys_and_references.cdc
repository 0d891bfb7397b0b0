//--- deploy 0x01
pub contract Grid {
    pub struct Cell: Hashable {
        pub let row: Int
        init(_ row: Int) { self.row = row }
        pub synthetic hashValue: Int { get { return self.row } }
        pub fun equals(_ other: {Equatable}): Bool { return (other as! Cell).row == self.row }
    }
    pub resource interface Piece {}
    pub resource Pawn: Piece {
        pub let moves: Int
        init() { self.moves = 1 }
    }
    pub resource Rook: Piece {}
    pub fun rook(): @Rook { return <-create Rook() }
    pub let names: {Cell: String}
    init() {
        self.names = {}
        while self.names.length < 100 { self.names[Cell(self.names.length)] = self.names.length.toString() }
        self.account.save(<-create Pawn(), to: /storage/piece)
    }
}

//=== keys that a program hashes are found again
//--- script
import Grid from 0x01
pub fun main(): [String?] { return [Grid.names[Grid.Cell(42)], Grid.names[Grid.Cell(100)]] } //> ["42", nil]

//=== a downcast storage reference does not outlive its type
//--- tx 0x01
import Grid from 0x01
transaction {
    prepare(account: AuthAccount) {
        let pawn = account.borrow<auth &{Grid.Piece}>(from: /storage/piece)! as! &Grid.Pawn
        log(pawn.moves) //> 1
        destroy account.load<@Grid.Pawn>(from: /storage/piece)
        account.save(<-Grid.rook(), to: /storage/piece)
        log(pawn.moves) //~ abort invalid-reference
    }
}
