//! Coverage and profiles.

use std::fs;

use expect_test::expect;

use crate::{mosso, project_with};

const PROGRAM: &str = "\
access(all) struct interface Positive {
    access(all) fun double(_ n: Int): Int { pre { n > 0 } post { result > n } }
}
access(all) struct Doubler: Positive {
    access(all) fun double(_ n: Int): Int { return n < 2 ? 2 : self.double(n - 1) + 2 }
}
access(all) fun main(): Int {
    var sum = 0
    for n in [1, 2, 3] { sum = sum + Doubler().double(n) }
    return sum
}";

#[test]
fn coverage_counts_lines_branches_and_conditions() {
    let project =
        project_with("access(all) fun testAdd() { deployCounter(); add(1); add(2); add(-1) }");
    let run = mosso(project.path(), "test --cover --profile --engine diff").exits_with(0);
    let table: Vec<&str> = run
        .stdout
        .lines()
        .skip_while(|line| !line.starts_with("File"))
        .take(3)
        .collect();
    expect![[r#"
        File                               Lines           Branches        Functions  Lines missed
        contracts/Counter.cdc         7/9  77.7%         3/4  75.0%       2/3  66.6%  12, 20
        Total                         7/9  77.7%         3/4  75.0%       2/3  66.6%"#]]
    .assert_eq(&table.join("\n"));
    expect![[r#"
        TN:
        SF:contracts/Counter.cdc
        FN:7,Counter.add:7
        FN:19,Counter.refuse:19
        FN:23,Counter.init:23
        FNDA:3,Counter.add:7
        FNDA:0,Counter.refuse:19
        FNDA:1,Counter.init:23
        FNF:3
        FNH:2
        BRDA:9,13,0,2
        BRDA:9,13,1,1
        BRDA:11,9,0,0
        BRDA:11,9,1,2
        BRF:4
        BRH:3
        DA:9,3
        DA:11,2
        DA:12,0
        DA:14,2
        DA:15,2
        DA:16,2
        DA:20,0
        DA:24,1
        DA:25,1
        LF:9
        LH:7
        end_of_record
    "#]]
    .assert_eq(&fs::read_to_string(project.path().join("coverage.lcov")).unwrap());
    assert!(
        run.stderr.contains("Counter.add (contracts/Counter.cdc:7)"),
        "{}",
        run.stderr
    );
    let all = mosso(project.path(), "test --cover --covercode all").exits_with(0);
    assert!(all.stdout.contains("programs/add.cdc"), "{}", all.stdout);
}

#[test]
fn a_profile_accounts_for_all_computation_and_changes_none() {
    let project = project_with("");
    fs::write(project.path().join("a.cdc"), PROGRAM).unwrap();
    let plain = mosso(project.path(), "run a.cdc --json")
        .exits_with(0)
        .json();
    let [interpreted, compiled] = ["interp", "jit"].map(|engine| {
        mosso(
            project.path(),
            &format!("run a.cdc --json --flamegraph a.svg --engine {engine}"),
        )
        .exits_with(0)
    });
    assert_eq!(interpreted.stderr, compiled.stderr);
    assert_eq!(compiled.json(), plain);

    let rows: Vec<Vec<&str>> = compiled
        .stderr
        .lines()
        .filter(|line| line.contains('%'))
        .map(|line| line.split_whitespace().collect())
        .collect();
    let row = |name: &str| rows.iter().find(|row| row[4] == name).unwrap();
    let own: u64 = rows.iter().map(|row| row[0].parse::<u64>().unwrap()).sum();
    assert_eq!(plain["computation"], own);
    assert_eq!(row("main")[2], own.to_string());
    assert_eq!(row("Doubler.double")[3], "6");
    assert_eq!(row("Positive.double")[3], "6");
    let graph = fs::read_to_string(project.path().join("a.svg")).unwrap();
    assert!(
        graph.contains(&format!("<title>main: {own} units, 100.0%</title>")),
        "{graph}"
    );
}

#[test]
fn a_transaction_that_aborts_has_a_profile() {
    let project = project_with("");
    for engine in ["interp", "jit"] {
        let state = format!("--state {engine}.ledger --engine {engine}");
        mosso(
            project.path(),
            &format!("deploy contracts/Counter.cdc 0 --to 0x1 {state}"),
        )
        .exits_with(0);
        let run = mosso(
            project.path(),
            &format!("tx programs/add.cdc 5000 --signer 0x1 --profile {state}"),
        );
        assert!(run.exits_with(1).stderr.contains("1  Counter.refuse"));
    }
}
