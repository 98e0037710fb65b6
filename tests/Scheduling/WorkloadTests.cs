namespace BossActors.Tests;

/// <summary>Tasks on the whole machine: with its overheads, its devices and its other programs.</summary>
public sealed class WorkloadTests
{
    private const string Busy = """
        tasks.sensor { every = 50ms, does = "lock bus, compute 6ms, unlock bus" }
        tasks.query { every = exp(300ms), deadline = 400ms, does = "compute exp(20ms), print, compute 1ms, punch" }
        tasks.batch { every = 400ms, does = "lock bus, read 200, unlock bus, compute uniform(5ms..9ms), write 700, read 3" }
        workload.lasts = 3s

        """;

    public static TheoryData<string> Policies => [.. ProcessorPolicies.ByName.Keys];

    [Theory, MemberData(nameof(Policies))]
    public async Task Every_policy_meets_the_same_work_and_does_all_of_it(string policy)
    {
        var run = await TaskBench.Run($"{Busy}dispatch.processor = {policy}");
        var other = await TaskBench.Run($"{Busy}{TaskBench.Ideal}");

        Assert.Equal(Work(other), Work(run));
        Assert.Equal(60, run.Rows().Count(row => row.Task == "sensor"));
        var queries = Enumerable.Repeat("QUERY", run.Rows().Count(row => row.Task == "query")).ToList();
        Assert.NotEmpty(queries);
        Assert.Equal(queries, run.Printed);
        Assert.Equal(queries, run.Punched);

        static IEnumerable<(string, long, long)> Work(BenchRun run) =>
            run.Rows().Select(row => (row.Task, row.Arrival, row.Compute)).Order();
    }

    [Theory, MemberData(nameof(Policies))]
    public async Task With_overheads_off_a_response_is_its_parts_and_nothing_else(string policy)
    {
        var rows = (await TaskBench.Run($"{Busy}{TaskBench.Ideal}dispatch.processor = {policy}")).Rows();

        Assert.All(rows, row =>
            Assert.Equal(row.Finish - row.Start, row.Compute + row.Preempted + row.Blocked + row.InOut)
        );
    }

    [Theory]
    [
        InlineData("boss", "on"),
        InlineData("round-robin", "on"),
        InlineData("round-robin", "off"),
        InlineData("edf", "off")
    ]
    public async Task The_digest_is_the_same_however_the_run_is_paused_watched_or_restored(
        string policy,
        string overheads
    )
    {
        var hocon =
            $"{Busy}dispatch {{ processor = {policy}, overheads = {overheads}, quantum = 1ms, locks = inherit }}";
        var straight = await TaskBench.Run(hocon);

        Assert.Equal(straight.Digest, (await TaskBench.Run(hocon, null, new PlainPath())).Digest);
        Assert.Equal(straight.Digest, (await TaskBench.Run(hocon, null, new ManualsRules())).Digest);
        var scenario = TaskBench.Read(hocon);
        var random = new Random(1);
        Snapshot from = null;
        while (true)
        {
            using var simulation = new Simulation(Bench.Actors, scenario, from);
            for (var i = 0; i < 20 && !simulation.IsOver; i++)
                await simulation.RunUntil(simulation.Now + random.Next(1, 30_000));
            if (simulation.IsOver)
            {
                Assert.Equal(straight.Digest, Digest.Format(simulation.Machine.DigestNow));
                Assert.Equal(straight.Simulation.Chronicle.Activations.All, simulation.Chronicle.Activations.All);
                return;
            }

            from = await simulation.Save();
        }
    }

    [Theory, InlineData(4), InlineData(20), InlineData(24), InlineData(28), InlineData(32), InlineData(1_000_004)]
    public async Task A_task_computes_for_exactly_its_cycles(long time)
    {
        var run = await TaskBench.Run(
            $"{TaskBench.Ideal}tasks.a {{ at = 0ms, does = \"compute {time}us\" }}",
            null,
            new PlainPath()
        );

        Assert.Equal(time, Assert.Single(run.Rows()).Finish);
    }

    [Fact]
    public async Task A_task_gives_up_the_processor_while_its_line_is_printed()
    {
        var run = await TaskBench.Run(
            """
            dispatch { processor = priority, overheads = off }
            printer.lines-per-minute = 600
            tasks.urgent { at = 0ms, priority = 1, does = "compute 1ms, print, compute 1ms" }
            tasks.slow { at = 0ms, priority = 2, does = "compute 150ms" }
            """
        );

        Assert.Equal("urgent 102, slow 152", run.FirstFinishes());
    }

    [Fact]
    public async Task The_load_scales_the_computing()
    {
        var run = await TaskBench.Run(
            """
            tasks.a { every = 10ms, does = "compute 1ms" }
            tasks.b { every = 20ms, does = "compute 6ms" }
            workload { lasts = 1s, load = 0.8 }
            """
        );

        Assert.Equal([2000, 12_000], run.Rows().Select(row => row.Compute).Distinct().Order());
    }

    [Fact]
    public async Task A_hundred_tasks_run()
    {
        var tasks = Enumerable
            .Range(1, 100)
            .Select(i => $"tasks.t{i} {{ every = {200 + i}ms, does = \"compute 100us\" }}\n");

        var run = await TaskBench.Run($"{string.Concat(tasks)}workload.lasts = 200ms\ndispatch.processor = priority");

        Assert.Equal(Enumerable.Range(1, 100).Select(i => $"t{i}"), run.Rows().Select(row => row.Task));
    }

    [Fact]
    public async Task Full_reels_and_faults_lose_no_work()
    {
        var run = await TaskBench.Run(
            """
            tasks.a { every = 200ms, does = "write 2000, read 50, print" }
            workload.lasts = 30s
            tape.feet = 40
            faults = [{ kind = printer-fault, nth = 3 }, { kind = printer-error, nth = 9 }, { kind = tape-read-error, rate = 0.05 }]
            """
        );

        Assert.Equal(150, run.Printed.Length);
        Assert.Contains("12 TASKS CHECK PRINTER", run.Messages);
        Assert.Contains(run.Functions, done => done.Interrupt.Indicators.HasFlag(Indicators.EndOfMedium));
    }

    [Theory, MemberData(nameof(Policies))]
    public async Task Tasks_share_the_machine_and_the_printer_with_a_principal_program(string policy)
    {
        var cards = Decks.Numbered(20);

        var run = await TaskBench.Run(
            $"{Busy}programs = [hello.utm]\nreader.deck = deck.txt\nworkload.lasts = 15s\ndispatch.processor = {policy}",
            TaskBench.With("hello.utm", File.ReadAllText(Repository.Example("hello", "hello.utm")))
                + TaskBench.With("deck.txt", string.Join('\n', cards))
        );

        Assert.Equal(cards, run.Printed.Where(line => line != "QUERY"));
        Assert.Equal(run.Rows().Count(row => row.Task == "query"), run.Printed.Count(line => line == "QUERY"));
        Assert.Contains("EOJ HELLO", run.Messages);
    }

    [Theory, MemberData(nameof(Policies))]
    public async Task Tasks_run_beside_the_standard_symbionts(string policy)
    {
        var cards = Decks.Numbered(40);

        var run = await SymbiontBench
            .WithCards(40)
            .WithLines(3, 40)
            .Set($"{Busy}workload.lasts = 20s\ndispatch {{ processor = {policy}, priorities.cardtape = 1 }}")
            .Run(
                $"{SymbiontBench.Idle}{SymbiontBench.CardTape(2)}{SymbiontBench.TapePrint(3)}"
                    + "type RS KILL 0 CALL TASKS 12\nexpect IN USE\ntype S5 GO\ntype S7 GO\nexpect TASKS DONE"
            );

        Assert.Equal(cards, run.Printed.Where(line => line != "QUERY"));
        Assert.Equal(["READY", "DONE 0040"], run.SaidBy("CARDTAPE"));
    }

    [Theory, MemberData(nameof(Policies))]
    public async Task The_night_s_work_comes_out_right_under_any_rule_for_the_processor(string policy)
    {
        string[] sets = [$"dispatch.processor={policy}", "dispatch.quantum=300us", "dispatch.priorities.TAPEPRNT=1"];

        var run = await Bench.Example("night-shift", sets);

        var sorted = Decks.Sorted(File.ReadAllLines(Repository.Example("night-shift", "stock.txt")));
        Assert.Equal(sorted, run.Printed);
        Assert.Equal(sorted, run.Punched);
    }

    [Theory]
    [InlineData(1, 2, "SLOW QUICK"), InlineData(2, 1, "QUICK SLOW")]
    public async Task Symbionts_obey_their_priorities(int slow, int quick, string order)
    {
        // Each prints a line or punches a card, releases until that is done, computes, and then says so.
        var run = await SymbiontBench
            .Empty()
            .Program("SLOW", Symbiont("SLOW", "PR", "01300000", turns: 200_000))
            .Program("QUICK", Symbiont("QUICK", "PC", "0700000", turns: 1000))
            .Set($"dispatch {{ processor = priority, priorities {{ slow = {slow}, quick = {quick} }} }}")
            .Run(
                $"{Bench.Call("SETUP")}expect WHATS NEXT\ntype RS KILL 0 CALL SLOW 7\nexpect WHATS NEXT\n"
                    + "type RS KILL 0 CALL QUICK 6\nexpect WHATS NEXT\ntype GO\nwait 10s"
            );

        Assert.Equal(order, string.Join(' ', run.Messages.Where(line => line is "SLOW" or "QUICK")));

        static string Symbiont(string name, string device, string function, int turns) =>
            $"""
                $ SYM H
                        USE  3
                BASE    RES  32
                WAIT    SLJ  *$+1
                        + {device}RL
                        + SAVE
                        + BASE
                ENTRY   LA   8,BEGUN
                        C    8,(0)
                        JG   WORK
                        LA   8,(1)
                        SA   8,BEGUN
                        LA   8,({function}+BASE)
                        SLJ  {device}RQ
                        NOP
                        J    WAIT
                WORK    LA   8,({turns})
                        BS   8,(1)
                        JP   8,$-1
                        LA   1,(TEXT,1)
                        LA   2,(077777777)
                        BA   2,(077777777)
                        + 037777
                        J    $-4
                        J    WAIT
                BEGUN   + 0
                TEXT    + '{name}~'
                SAVE    RES  9
                        END  ENTRY
                """;
    }

    [Fact]
    public async Task A_policy_of_the_user_s_own_decides()
    {
        using var scratch = new Scratch();
        var scenario = scratch.Write(
            "w.conf",
            $"{TaskBench.Ideal}tasks {{ a {{ at = 0ms, does = compute 1ms }}, b {{ at = 0ms, does = compute 5ms }} }}"
        );

        var result = await Simulator.RunAsync(scenario, new() { ProcessorPolicy = () => new LongestFirst() });

        Assert.Equal(6, result.Measures["task.a.worstMs"]);
        Assert.Equal(5, result.Measures["task.b.worstMs"]);
        Assert.Contains("compute 5ms", result.ReadText("tasks.utm"));
    }

    private sealed class LongestFirst : IProcessorPolicy
    {
        public Contender Choose(ReadOnlySpan<Contender> ready) => ready.ToArray().MaxBy(one => one.Remaining);
    }
}
