// Holds a value of every kind that both editions can store, inline and paged.
access(all) contract Archive {
    access(all) enum Era: UInt8 {
        access(all) case old
        access(all) case new
    }

    access(all) resource interface Dated {
        access(all) let year: Int
    }

    access(all) resource Deed: Dated {
        access(all) let year: Int

        init(year: Int) {
            self.year = year
        }
    }

    access(all) struct Note {
        access(all) let text: String
        access(all) let era: Era?

        init(text: String, era: Era?) {
            self.text = text
            self.era = era
        }
    }

    access(self) let samples: [AnyStruct]
    access(self) let notes: {String: Note}
    access(self) let queue: [UInt16]
    access(self) let deeds: @{Int: Deed}

    access(all) fun deed(year: Int): @Deed {
        return <-create Deed(year: year)
    }

    access(all) fun change() {
        self.deeds[self.deeds.length] <-! create Deed(year: self.deeds.length)
        self.queue.removeFirst()
    }

    access(all) fun audit(): [Int] {
        assert(self.samples.length == 12)
        assert((self.samples[0] as! Int) == -(1 << 70))
        assert((self.samples[1] as! UInt256) == UInt256.max)
        assert((self.samples[2] as! Int8) == -8)
        assert((self.samples[3] as! Word32) == 32)
        assert((self.samples[4] as! Fix64) == -1.5)
        assert((self.samples[5] as! Address) == 0x2a)
        assert((self.samples[6] as! Character) == "é")
        assert((self.samples[7] as! PublicPath).toString() == "/public/deed")
        assert((self.samples[8] as! Type) == Type<{Era: [&{Dated}?; 2]}>())
        assert((self.samples[9] as! [Bool?]) == [true, nil])
        assert((self.samples[10] as! {Era: UFix64})[Era.new] == 0.25)
        assert((self.samples[11] as! Note).era == nil)

        var length: Int = 0
        for key in self.notes.keys {
            assert(key.length == length && self.notes[key]!.text == key)
            assert(self.notes[key]!.era == Era.new)
            length = length + 4
        }
        assert(length == 60)

        let uuids: {UInt64: Bool} = {}
        for year in self.deeds.keys {
            assert(self.deeds[year]?.year == year)
            uuids[self.deeds[year]?.uuid!] = true
        }
        assert(self.queue[self.queue.length - 1] == 599)
        return [uuids.length, Int(self.queue[0]), self.queue.length]
    }

    init() {
        self.samples = [
            -(1 << 70),
            UInt256.max,
            Int8(-8),
            Word32(32),
            -1.5,
            Address(0x2a),
            "é" as Character,
            /public/deed,
            Type<{Era: [&{Dated}?; 2]}>(),
            [true, nil] as [Bool?],
            {Era.new: 0.25},
            Note(text: "", era: nil)
        ]
        self.notes = {}
        self.queue = []
        self.deeds <- {}

        var key: String = ""
        while key.length < 60 {
            self.notes[key] = Note(text: key, era: Era.new)
            key = key.concat("note")
        }
        while self.queue.length < 600 {
            self.queue.append(UInt16(self.queue.length))
        }
        while self.deeds.length < 19 {
            self.deeds[self.deeds.length] <-! create Deed(year: self.deeds.length)
        }
    }
}
