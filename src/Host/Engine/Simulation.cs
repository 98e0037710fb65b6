using Akka.Actor;
using BossActors.Host.Scenarios;
using Google.Protobuf;

namespace BossActors.Host.Engine;

/// <summary>
/// One machine, its supervisor and its operator, running as actors. Between calls it is paused, and may be looked at.
/// </summary>
internal sealed class Simulation : IDisposable
{
    private readonly IDeviceHost host;
    private readonly MediumBuilder[] papers;
    private readonly List<string> milestones = [];

    public Simulation(ActorSystem system, Scenario scenario, Snapshot? from, params IEnumerable<IRunObserver> observers)
        : this(system, scenario, from, observers, remote: null) { }

    /// <param name="system">Null for a try of a search, which has no actors and keeps no chronicle.</param>
    /// <param name="remote">The parts that are to run in other processes.</param>
    /// <param name="keepsChronicle">False if no report will be made of it, and no checkpoint compared.</param>
    public Simulation(
        ActorSystem? system,
        Scenario scenario,
        Snapshot? from,
        IEnumerable<IRunObserver> observers,
        IRemoteParts? remote,
        bool keepsChronicle = true
    )
    {
        Scenario = scenario;
        from ??= Snapshot.AtStart(scenario);
        Machine = new(scenario.Machine, from.Machine, from.Chunks, Send);
        Machine.Channels.DevicesAreAtHand = remote is null;
        Machine.Observer = Events = new(Machine);
        Machine.Supervisor = Boss = new(Machine, scenario.Boss, from.Boss) { Observer = Events };
        Machine.Operator = Operator = new(Boss, scenario, from.State.Operator, from.Chunks, Events.PassMilestone);
        papers = [.. Papers.All.Select(paper => new MediumBuilder(from.Paper(paper)))];
        Chronicle = new(this, ChronicleState.Parser.ParseFrom(from.State.Chronicle), from.Chunks);
        Events.Wrote += output => papers[(int)output.Paper].Append(output.Bytes.Span);
        Events.Milestone += PauseAt;
        if (system is not null && keepsChronicle)
        {
            Machine.Sampler = Chronicle;
            Watch(Chronicle);
        }

        Watch([new InvariantWatch(this, stopsAtOnce: system is not null), .. observers]);

        ImmutableArray<Device> devices =
        [
            .. Machine.Devices.Select(device =>
                Device.Create(device, scenario.Devices, from.Device(device), from.Chunks)
            ),
        ];
        host = system is null
            ? new InlineHost(Machine, devices)
            : new ActorHost(system, Machine, devices, scenario.Machine.Wiring, remote);
    }

    public Scenario Scenario { get; }

    public Machine Machine { get; }

    public Boss Boss { get; }

    public ScriptedOperator Operator { get; }

    public Chronicle Chronicle { get; }

    public RunEvents Events { get; }

    public Micros Now => Machine.Cpu.Now;

    public bool IsOver => Operator.Outcome != Outcome.Running;

    /// <summary>What to call an account when it asks for something.</summary>
    public static string ProgramName(Account account) => account.Kind == AccountKind.Supervisor ? "BOSS" : account.Name;

    /// <summary>The account of whoever a dispatcher knows by a number.</summary>
    public int AccountOf(int user) => Boss.ProgramOf(user)?.Account ?? Boss.Accounts.Routines.Dispatchers;

    public Medium Paper(Paper paper) => papers[(int)paper].ToMedium();

    /// <summary>From now on the digest and the chronicle's tallies are made beside the run. They are the same.</summary>
    public void UseAnotherCore()
    {
        Machine.EventDigest.UseAnotherCore();
        Chronicle.Clerk.UseAnotherCore();
    }

    /// <summary>Adds observers, while it is paused.</summary>
    public void Watch(params IRunObserver[] observers)
    {
        foreach (var observer in observers)
            observer.Attach(this);
    }

    /// <summary>
    /// Runs to a time, or to a milestone or the end if that comes first. Returns the milestones passed.
    /// </summary>
    public async Task<ImmutableArray<string>> RunUntil(Micros time)
    {
        milestones.Clear();
        if (!IsOver)
            await host.RunUntil(time);
        Chronicle.Clerk.CatchUp();
        return [.. milestones];
    }

    /// <summary>Runs to a time or the end, past any milestones.</summary>
    public async Task RunThrough(Micros time = Duration.Never)
    {
        while (!IsOver && Now < time)
            await RunUntil(time);
    }

    /// <param name="withCore">False for a snapshot that is only to be compared, by someone who compares core too.</param>
    public async Task<Snapshot> Save(bool withCore = true)
    {
        var chunks = new ChunkSet();
        var devices = host.SaveDevices();
        var state = new RunState
        {
            Machine = Machine.Save(chunks, withCore).ToByteString(),
            Boss = Boss.Save().ToByteString(),
            Operator = Operator.Save(chunks),
            Chronicle = Chronicle.Save(chunks).ToByteString(),
            Papers = { papers.Select(paper => chunks.Put(paper.ToMedium())) },
        };
        foreach (var device in await devices)
        {
            state.Devices.Add(device.State.ToByteString());
            chunks.Add(device.Chunks);
        }

        return new(state, chunks);
    }

    /// <summary>Stops its actors, and waits until they have gone.</summary>
    public Task Stop() => host.Stop();

    public void Dispose() => host.Dispose();

    private void Send(Request request)
    {
        Events.Send(request);
        host.Send(request);
    }

    private void PauseAt(string milestone)
    {
        if (milestone == TaskLocks.DeadlockMilestone)
            Operator.NoticeDeadlock();
        milestones.Add(milestone);
        Machine.Pause();
    }
}
