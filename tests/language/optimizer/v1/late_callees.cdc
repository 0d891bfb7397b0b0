// A loop that was compiled for the callees that it knew goes on correctly with any other.
//--- deploy 0x01
access(all) contract Steps {
    access(all) struct interface Step { access(all) fun apply(_ n: Int): Int }
    access(all) struct Double: Step { access(all) fun apply(_ n: Int): Int { return n * 2 } }

    access(all) fun increment(): fun(Int): Int { return fun (n: Int): Int { return n + 1 } }

    access(all) fun applyAll(_ steps: [{Step}]): Int {
        var n = 1
        for step in steps { n = step.apply(n) }
        return n
    }
    access(all) fun callAll(_ steps: [fun(Int): Int]): Int {
        var n = 1
        for step in steps { n = step(n) }
        return n
    }
}
//--- script
import Steps from 0x01
access(all) fun main(): Int {
    return Steps.applyAll([Steps.Double()]) + Steps.callAll([Steps.increment()]) //> 4
}

//=== a class that is declared later
//--- script
import Steps from 0x01
access(all) struct Square: Steps.Step { access(all) fun apply(_ n: Int): Int { return n * n } }
access(all) fun main(): Int {
    return Steps.applyAll([Steps.Double(), Steps.Double(), Square(), Steps.Double()]) //> 32
}

//=== a closure of another module, or of a subtype
//--- script
import Steps from 0x01
access(all) fun main(): Int {
    let one = Steps.increment()
    let triple = fun (n: Int): Int { return n * 3 }
    let general = fun (n: AnyStruct): Int { return (n as! Int) * 10 }
    return Steps.callAll([one, one, triple, one, general, one]) //> 101
}
