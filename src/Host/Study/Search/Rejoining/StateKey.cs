using BossActors.Host.Engine;
using BossActors.Host.Scenarios;
using Google.Protobuf;

namespace BossActors.Host.Study;

/// <summary>
/// Hashes all of a run's state that its future depends on, with times counted from the present. So two runs with one
/// key do the same from there on, one of them perhaps later. It starts from a snapshot and takes out what is known not
/// to matter, so a field that is new to it counts.
/// </summary>
internal sealed class StateKey
{
    /// <summary>Stands for any time that is too long ago for anything to wait for it.</summary>
    private const Micros Past = long.MinValue;

    private readonly Scenario scenario;
    private readonly MachineState machine;
    private readonly BossState boss;
    private readonly OperatorState person;
    private readonly List<DeviceState> devices;
    private readonly Micros now;

    /// <summary>No function can start before this. One that stands by starts at the very end of the last.</summary>
    private readonly Micros earliest;

    private StateKey(Scenario scenario, Snapshot snapshot)
    {
        this.scenario = scenario;
        machine = snapshot.Machine;
        boss = snapshot.Boss;
        person = snapshot.State.Operator.Clone();
        devices = [.. scenario.Machine.Devices.Select(snapshot.Device)];
        now = machine.Cpu.Now;
        earliest = machine.Agenda.Entries.Select(entry => entry.Due).Append(now).Min();
    }

    private ComparableState Supervisor => new(boss);

    /// <summary>
    /// A scheduler goes by the accounts, an added device has a state of its own making, and a share of a type-in's wait
    /// goes by when the last one was.
    /// </summary>
    public static bool Suits(Scenario scenario) =>
        scenario.Boss.Scheduling.IsManuals
        && scenario.Devices.AddedChannels.IsEmpty
        && !scenario.Machine.Schedule.Any(line => line is { Of.Device: null, Share: > 0 });

    /// <summary>The last instant that the scenario names. Until then, it matters what time it is.</summary>
    public static Micros LastFixedTime(Scenario scenario) =>
        scenario
            .Script.OfType<Order.At>()
            .Select(at => at.Time)
            .Concat(scenario.Devices.Faults.Select(fault => fault.At ?? 0))
            .DefaultIfEmpty()
            .Max();

    /// <param name="clockMatters">Up to this time, the time itself is part of the state.</param>
    public static ulong Of(Scenario scenario, Snapshot snapshot, Micros clockMatters) =>
        new StateKey(scenario, snapshot).Hash(clockMatters);

    private ulong Hash(Micros clockMatters)
    {
        DropTallies();
        RankSequenceNumbers();
        ShiftAgenda();
        ShiftDevices();

        // No standard policy asks how long a request has waited.
        Supervisor.Shift(now, countsWaits: !StandardPolicies.ByName.ContainsKey(scenario.Boss.PolicyName));
        ShiftOperator();
        machine.Cpu.Now = earliest <= clockMatters ? now : Past;
        IMessage[] parts = [machine, boss, person, .. devices];
        return parts.Aggregate(0UL, (hash, part) => Digest.Add(Mix.Of(hash, 1), part.ToByteArray()));
    }

    /// <summary>These go only into reports.</summary>
    private void DropTallies()
    {
        machine.Digest = 0;
        if (machine.Faults.Count == 0)
            machine.Cpu.Instructions = 0;
        machine.Ledger.Since = 0;
        foreach (var account in machine.Ledger.Accounts)
            account.Time = 0;
        for (var i = 0; i < machine.Tallies.Count; i++)
            machine.Tallies[i] = new() { Count = machine.Tallies[i].Count };
        foreach (var completion in machine.Channels.SelectMany(channel => channel.Finished))
            completion.Started = completion.Ended = 0;
        Supervisor.DropTallies();
    }

    /// <summary>Moving the end of a function takes a request of its own. Only the order of the numbers counts.</summary>
    private void RankSequenceNumbers()
    {
        var agenda = machine.Agenda;
        var answers = agenda.Entries.Select(entry => entry.Answer).ToList();
        var completions = machine.Channels.SelectMany(channel => channel.Finished).ToList();
        SortedSet<long> used =
        [
            agenda.Sequence,
            .. answers.Select(answer => answer.Sequence),
            .. completions.Select(completion => completion.Sequence),
            .. agenda.Lamps.Select(lamp => lamp.Changed),
            .. Supervisor.SequenceNumbers,
        ];
        List<long> ranks = [.. used];
        agenda.Sequence = ranks.IndexOf(agenda.Sequence);
        answers.ForEach(answer => answer.Sequence = ranks.IndexOf(answer.Sequence));
        completions.ForEach(completion => completion.Sequence = ranks.IndexOf(completion.Sequence));
        foreach (var lamp in agenda.Lamps)
            lamp.Changed = ranks.IndexOf(lamp.Changed);
        Supervisor.Renumber(number => ranks.IndexOf(number));
        agenda.Turns.Clear();
        answers.ForEach(answer => answer.Turn = 0);
        devices.ForEach(device => device.Turn = 0);
    }

    private void ShiftAgenda()
    {
        foreach (var entry in machine.Agenda.Entries)
        {
            entry.Due = Shifted(entry.Due);
            entry.Planned = entry.Planned == 0 ? Past : Shifted(entry.Planned);
            entry.Answer.Sent = Shifted(entry.Answer.Sent);
            entry.Answer.Time = Shifted(entry.Answer.Time);
        }
    }

    private void ShiftDevices()
    {
        foreach (var device in devices)
        {
            device.StoppedUntil = Awaited(device.StoppedUntil);
            if (device.Reader is { } reader)
                reader.CycleEnd =
                    reader.CycleEnd == 0 ? Past : Awaited(reader.CycleEnd + scenario.Devices.Reader.Window);
            if (device.Tape is not { } tape)
                continue;
            tape.MovingUntil = Awaited(tape.MovingUntil);
            tape.RewindingUntil = Awaited(tape.RewindingUntil);
        }
    }

    private void ShiftOperator()
    {
        person.CommandEnds = Awaited(person.CommandEnds);
        person.HandsFree = Awaited(person.HandsFree);
        foreach (var chore in person.Chores)
            chore.Due = Awaited(chore.Due);

        // These say only how far a search may move the next type-in.
        person.LastRelease = person.WaitBeforeTypeIn = 0;
    }

    private Micros Shifted(Micros time) => time == Duration.Never ? time : time - now;

    private Micros Awaited(Micros time) => time < earliest ? Past : Shifted(time);
}
