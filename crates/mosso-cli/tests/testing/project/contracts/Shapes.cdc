import "Burner"

access(all) contract Shapes {
    access(all) enum Color: UInt8 {
        access(all) case red
        access(all) case green
    }

    access(all) struct Point {
        access(all) let x: Int8
        access(all) let color: Color?

        init(x: Int8, color: Color?) {
            self.x = x
            self.color = color
        }
    }

    access(all) resource Tile {
        access(all) let sides: [Int]

        init() {
            self.sides = [4]
        }
    }

    init() {
        Burner.burn(<-create Tile())
        self.account.storage.save(<-create Tile(), to: /storage/tile)
        self.account.capabilities.publish(self.account.capabilities.storage.issue<&Tile>(/storage/tile), at: /public/tile)
    }
}
