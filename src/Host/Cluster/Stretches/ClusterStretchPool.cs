using Akka.Actor;
using BossActors.Host.Common;
using BossActors.Host.Engine;
using BossActors.Host.Recording;
using BossActors.Host.Scenarios;
using BossActors.Host.Study;

namespace BossActors.Host.Cluster;

/// <summary>Has the stretches of one recorded run simulated on the nodes of a cluster.</summary>
internal sealed class ClusterStretchPool : IStretchPool
{
    private readonly Dealer dealer;
    private readonly RecordedRun run;
    private readonly ChunkShelves shelves;
    private readonly CancellationTokenSource closed = new();

    /// <summary>By the numbers of their jobs. Only the dealer's turns touch it.</summary>
    private readonly Dictionary<long, PieceSpool> spools = [];

    /// <summary>By their links. Only the dealer's turns touch it.</summary>
    private readonly Dictionary<IActorRef, RunLender> lenders = [];
    private Task dealing = Task.CompletedTask;
    private volatile int cores;

    private ClusterStretchPool(Dealer dealer, RecordedRun run, ChunkShelves shelves)
    {
        this.dealer = dealer;
        this.run = run;
        this.shelves = shelves;
        dealer.Answer = Answer;
    }

    /// <summary>Two for each core, so that the next stretch is waiting when one ends.</summary>
    public int Workers => 2 * Math.Max(1, cores);

    /// <summary>Whether it says at its end how many stretches each node did.</summary>
    public bool ShowsTally { get; set; }

    public static async Task<ClusterStretchPool> Join(
        ClusterVisit visit,
        RecordedRun run,
        Terminal terminal,
        CancellationToken interrupted
    )
    {
        if (run.BringsAssembly)
            throw new InputException(
                $"run {run.Id} brings a .NET assembly, and a node never loads code from a peer; leave --join out"
            );
        var shelves = new ChunkShelves(run);
        var pool = new ClusterStretchPool(await Dealer.Join(visit, terminal, interrupted), run, shelves);
        await pool.Start(interrupted);
        return pool;
    }

    public async Task Run(
        Scenario scenario,
        Stretch stretch,
        StretchQuestion question,
        Action<StretchPiece> emit,
        CancellationToken stop
    )
    {
        using var spool = new PieceSpool();
        string? failure = null;
        var parcel = new Parcel { Stretch = StretchWire.From(stretch, question, run) };
        var job = new Job(parcel, () => $"the stretch from {Duration.Clock(stretch.From?.Time ?? 0)}", Finish);
        dealer.Post(() => Begin(job, spool));
        try
        {
            await Drain(spool, emit, stop);
        }
        finally
        {
            dealer.Post(() => End(job));
        }

        if (failure is null)
            return;

        // If the fault is in the recording, this meets it too, and reports it as a replay without a cluster does.
        await RunHere(scenario, stretch, question, emit, spool.Count, stop);
        dealer.Terminal.Warn($"a node could not simulate {job.Describe()}, so that was done here: {failure}");

        void Finish(Parcel result)
        {
            if (result.Piece is { } last)
                spool.Add(last.Index, last.Piece);
            else
                failure = result.Failure;
            spool.Complete();
        }
    }

    public async ValueTask DisposeAsync()
    {
        await closed.CancelAsync();
        await dealing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (ShowsTally && dealer.Tally is { } tally)
            dealer.Terminal.Line($"Stretches by node: {tally}.");
        await dealer.DisposeAsync();
        closed.Dispose();
    }

    /// <param name="emitted">How many pieces came from a node before it failed.</param>
    private static async Task RunHere(
        Scenario scenario,
        Stretch stretch,
        StretchQuestion question,
        Action<StretchPiece> emit,
        int emitted,
        CancellationToken stop
    )
    {
        await using var actors = new OwnedActors();
        await StretchRunner.Run(actors.System, scenario, stretch, question, EmitTheRest, stop);

        void EmitTheRest(StretchPiece piece)
        {
            if (emitted-- <= 0)
                emit(piece);
        }
    }

    /// <summary>Waits to hear of the nodes' cores, by which a run is cut into stretches.</summary>
    private async Task Start(CancellationToken interrupted)
    {
        dealer.Brief([new() { Recording = StretchWire.From(run) }]);
        while (!dealer.AreAllReady && !interrupted.IsCancellationRequested)
            await dealer.Turn(interrupted);
        cores = dealer.Cores;
        dealing = Task.Run(Deal, CancellationToken.None);
    }

    private async Task Deal()
    {
        for (; !closed.IsCancellationRequested; cores = dealer.Cores)
            await dealer.Turn(closed.Token);
    }

    /// <summary>Ends as the spool does, or with the dealer's error if that gives up first.</summary>
    private async Task Drain(PieceSpool spool, Action<StretchPiece> emit, CancellationToken stop)
    {
        var draining = Task.Run(() => spool.Drain(emit, stop), CancellationToken.None);
        if (await Task.WhenAny(draining, dealing) == dealing)
            spool.Complete(dealing.Exception?.InnerException ?? new OperationCanceledException());
        await draining;
    }

    private void Begin(Job job, PieceSpool spool)
    {
        dealer.Add(job);
        spools[job.Parcel.Job] = spool;
    }

    private void End(Job job)
    {
        dealer.Withdraw(job);
        spools.Remove(job.Parcel.Job);
    }

    private Parcel Answer(IActorRef link, Parcel asked)
    {
        if (asked.Piece is not { } piece)
            return new() { Lent = LenderFor(link).Lend(asked.Wanted) };
        spools.GetValueOrDefault(piece.Job)?.Add(piece.Index, piece.Piece);
        return new() { PieceTaken = true };
    }

    private RunLender LenderFor(IActorRef link) =>
        lenders.TryGetValue(link, out var lender) ? lender : lenders[link] = new(run, shelves);
}
