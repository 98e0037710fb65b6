namespace BossActors.Tests;

public sealed class WorkloadInputTests
{
    [Theory]
    [InlineData("every = 5ms, does = \"compote 1ms\"", "'compote' is not a step", "did you mean 'compute'")]
    [InlineData("every = 5ms, does = \"lock a, compute 1ms\"", "'lock a' has no 'unlock a'")]
    [InlineData("every = 5ms, does = \"unlock a\"", "'unlock a' has no 'lock a'")]
    [InlineData("every = 5ms, does = \"lock a, lock A, unlock a\"", "holds that lock already")]
    [InlineData("every = 0ms, does = print", "every", "at least one cycle")]
    [InlineData("every = 5, does = print", "'5' is not a time")]
    [InlineData("every = gauss(5ms), does = print", "exp(20ms)")]
    [InlineData("every = 5ms, does = \"compute uniform(9ms..5ms)\"", "shorter time first")]
    [InlineData("every = 5ms, does = \"compute 1h\"", "at most 200 s")]
    [InlineData("every = 5ms, does = \"read 5000\"", "from 1 to 4096")]
    [InlineData("every = 5ms, does = \"print punch\"", "put a comma")]
    [InlineData("every = 5ms, does = \"\"", "needs a step")]
    [InlineData("every = 5ms", "needs its steps")]
    [InlineData("does = print", "exactly one of every")]
    [InlineData("every = 5ms, at = 1s, does = print", "exactly one of every")]
    [InlineData("every = 5ms, priorty = 1, does = print", "did you mean 'priority'")]
    [InlineData("period = 5ms, does = print", "the keys here are every, offset, at,")]
    [InlineData("every = 5ms, priority = 0, does = print", "from 1 to 1000")]
    public void A_bad_task_is_refused_with_its_line(string task, params string[] pieces)
    {
        var error = Assert.Throws<InputException>(() => TaskBench.Read($"seed = 2\n\ntasks.a {{ {task} }}"));

        Assert.All(pieces.Append("w.conf:3: tasks.a"), piece => Assert.Contains(piece, error.Message));
    }

    [Theory, InlineData(8192, 150), InlineData(32768, 700)]
    public void Tasks_that_do_not_fit_in_core_are_refused(int core, int count)
    {
        var tasks = Enumerable.Range(1, count).Select(i => $"tasks.t{i} {{ every = 1s, does = print }}\n");

        var error = Assert.Throws<InputException>(() => TaskBench.Read($"{string.Concat(tasks)}core = {core}"));

        Assert.StartsWith("w.conf:1: tasks: they do not fit in core", error.Message);
    }

    [Fact]
    public void A_load_over_1_gets_a_warning() =>
        Assert.Contains(
            "the load is 1.2",
            Assert.Single(TaskBench.Read("tasks.a { every = 5ms, does = compute 6ms }").Warnings)
        );

    [Theory]
    [InlineData("2ms\n1ms\n")]
    [InlineData("\uFEFFarrival_ms\r\n1\r\n2\r\n\r\n")]
    [InlineData("task,number,arrival_us\na,1,1000\nb,1,1500\n\"a\",2,2000\n")]
    [InlineData("id;Time (s)\n7;0.001\n8;0.002")]
    [InlineData("task\tarrival_ms\na\t1\nb\t1.5\na\t2\n")]
    [InlineData("task,\tarrival_ms\na,\t1\na,\t2\n")]
    [InlineData("sep=;\ntask;arrival_s\na;0,001\na;0,002\n")]
    [InlineData("arrival_s\n1e-03\n2.000000000000000042E-03\n")]
    [InlineData("Arrivals on the night of the test\n\ntask,arrival_ms\na,1\na,2\n")]
    public async Task Arrivals_can_come_from_a_csv_file(string csv)
    {
        var run = await TaskBench.Run(
            "tasks.a { at = times.csv, does = compute 1ms }",
            TaskBench.With("times.csv", csv)
        );

        Assert.Equal([1000, 2000], run.Rows().Select(row => row.Arrival));
    }

    [Theory]
    [InlineData("1ms\n7", "'7' is not a time; write its unit")]
    [InlineData("arrival_ms\nn/a\n2", "'n/a' is not a time; this column takes numbers of ms")]
    [InlineData("arrival_ms\n-1", "'-1' is not a time")]
    [InlineData("arrival_ms\n12,5", "this row has more cells than there are headings")]
    [InlineData("1ms\n0,5ms", "this row has more cells than there are headings")]
    [InlineData("task;arrival_ms\na;1,200", "the comma in '1,200' could mark thousands or decimals")]
    public void A_doubtful_time_in_a_csv_file_is_refused_with_its_line(string csv, string cause) =>
        Assert.StartsWith(
            $"times.csv:2: {cause}",
            Assert
                .Throws<InputException>(() =>
                    TaskBench.Read("tasks.a { at = times.csv, does = print }", TaskBench.With("times.csv", csv))
                )
                .Message
        );

    [Fact]
    public async Task Any_name_will_do_for_a_task_and_the_default_priority_is_by_period()
    {
        string[] names = ["end", "J", "save", "2nd", "a-b", "ab", "größe", "TAPES"];
        var tasks = names.Select(
            (name, i) => $"tasks.\"{name}\" {{ every = {90 - i}ms, does = \"compute 1ms, print\" }}\n"
        );

        var run = await TaskBench.Run($"{string.Concat(tasks)}workload.lasts = 1ms\ndispatch.processor = priority");

        Assert.Equal(Enumerable.Reverse(names), run.Rows().OrderBy(row => row.Start).Select(row => row.Task));
    }
}
