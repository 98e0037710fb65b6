namespace BossActors.Tests;

/// <summary>The public way to watch a run, on the example that prints a deck of three cards.</summary>
public sealed class ObserverTests
{
    private static readonly string Hello = Repository.Example("hello");

    [Fact]
    public async Task An_observer_is_told_of_each_request_function_line_and_switch()
    {
        var log = new Log();

        await Simulator.RunAsync(Hello, new() { Observers = { log } });

        Assert.Equal(3, log.Lines.Count(line => line == "HELLO asks printer: print line"));
        Assert.Equal(3, log.Lines.Count(line => line == "printer did: print line"));
        Assert.Contains("operator: RS KILL 0 CALL HELLO 2", log.Lines);
        Assert.Contains("HELLO runs", log.Lines);
        Assert.InRange(log.Lines.IndexOf("start-HELLO"), 0, log.Lines.IndexOf("machine: HELLO, WORLD"));
    }

    [Fact]
    public async Task Watching_changes_nothing()
    {
        var watched = await Simulator.RunAsync(Hello, new() { Observers = { new Log(), new Log() } });
        var alone = await Simulator.RunAsync(Hello);

        Assert.Equal(alone.Digest, watched.Digest);
        Assert.Equal(alone.ReadText("report.html"), watched.ReadText("report.html"));
    }

    [Fact]
    public Task An_exception_from_an_observer_reaches_the_caller() =>
        Assert.ThrowsAsync<FormatException>(() => Simulator.RunAsync(Hello, new() { Observers = { new Faulty() } }));

    private sealed class Faulty : RunObserver
    {
        public override void OnLineTyped(LineTyped line) => throw new FormatException();
    }

    private sealed class Log : RunObserver
    {
        public List<string> Lines { get; } = [];

        public override void OnLineTyped(LineTyped line) =>
            Lines.Add($"{(line.ByOperator ? "operator" : "machine")}: {line.Text}");

        public override void OnFunctionRequested(FunctionRequested request) =>
            Lines.Add($"{request.Program} asks {request.Device}: {request.Function}");

        public override void OnFunctionEnded(FunctionEnded ended) => Lines.Add($"{ended.Device} did: {ended.Function}");

        public override void OnProcessorSwitched(ProcessorSwitched change) => Lines.Add($"{change.Program} runs");

        public override void OnMilestonePassed(MilestonePassed milestone) => Lines.Add(milestone.Name);
    }
}
