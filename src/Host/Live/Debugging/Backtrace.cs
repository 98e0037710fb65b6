using BossActors.Host.Engine;

namespace BossActors.Host.Live;

/// <summary>
/// Who has interrupted whom, and by which calls each has come to where it is. It is read from the machine's state
/// alone, so it is the same however an instant was reached.
/// </summary>
internal static class Backtrace
{
    /// <summary>Whoever has the processor, and then each that is waiting to get it back, in turn.</summary>
    public static List<Activity> Stack(Simulation simulation)
    {
        var boss = simulation.Boss;
        List<Activity> stack = [];
        var cpu = Copy(boss.Cpu);
        var standing = "running";
        foreach (var frame in boss.View.Frames.Reverse())
        {
            var activity = Level(simulation, frame.Kind == FrameKind.StopLoop ? null : frame.Account, standing, cpu);
            stack.Add(activity);
            standing = frame.Kind switch
            {
                FrameKind.StopLoop => $"stopped by BOSS with '{frame.Reason}'",
                FrameKind.Acceptance => $"interrupted by {activity.Name}'s subroutine for type-ins",
                _ => $"interrupted by {activity.Name}",
            };
            cpu = Beneath(frame, cpu, boss.Core);
        }

        stack.Add(Level(simulation, boss.View.Principal?.Account, standing, cpu));
        return stack;
    }

    /// <summary>The stack, and then the other programs and tasks. Each comes once.</summary>
    public static List<Activity> All(Simulation simulation) =>
        [.. Stack(simulation).Concat(Others(simulation)).DistinctBy(activity => activity.Account)];

    /// <summary>What <c>backtrace</c> says.</summary>
    public static IEnumerable<string> Lines(Simulation simulation)
    {
        var symbols = new Symbols(simulation);
        var stack = Stack(simulation);
        foreach (
            var activity in stack.Concat(
                All(simulation).ExceptBy(stack.Select(on => on.Account), other => other.Account)
            )
        )
        {
            yield return $"{activity.Name}: {activity.Standing}";
            if (activity.IsSupervisor && IsSupervisorsLoop(activity.Places[0]))
                continue;
            foreach (var (i, place) in activity.Places.Index())
            {
                var where = IsInRoutine(place, simulation.Machine.Core)
                    ? $"{symbols.Describe(place)}, a routine of BOSS"
                    : symbols.Instruction(place);
                yield return $"  {(i == 0 ? "at" : "called from"), -11} {where}";
            }
        }
    }

    /// <summary>Whether an address is one at which BOSS works or waits, and no program runs.</summary>
    public static bool IsSupervisorsLoop(Address address) =>
        address == ExecutiveMap.Work
        || address == ExecutiveMap.SucoSpin
        || address == ExecutiveMap.IdleLoop
        || address == ExecutiveMap.StopLoop;

    private static IEnumerable<Activity> Others(Simulation simulation)
    {
        var boss = simulation.Boss;
        var view = boss.View;
        if (view.Principal is { } principal)
        {
            Activity aside = new(
                principal.Account,
                principal.Name,
                view.PrincipalIsDumped ? "dumped to tape" : "waiting for BOSS"
            );
            yield return view.IsHolding && principal.Holds(view.PrincipalCounter) && !view.PrincipalIsDumped
                ? At(view.PrincipalCounter, aside, simulation)
                : aside;
        }

        foreach (
            var symbiont in view.Symbionts.Where(symbiont => view.Tasks.Count == 0 || symbiont != boss.Tasks?.Program)
        )
            yield return Waiting(symbiont, simulation);
        foreach (var task in view.Tasks)
            yield return Waiting(task, simulation);
    }

    private static Activity Waiting(Resident symbiont, Simulation simulation)
    {
        var activity = new Activity(symbiont.Account, symbiont.Name, symbiont.Starting ? "about to start" : "released");
        if (symbiont.Preempted is { } frame)
        {
            var registers = new Cpu();
            registers.RestoreEnvironment([.. frame.Environment]);
            return At(registers.Counter, activity with { Standing = "preempted", Registers = registers }, simulation);
        }

        // A release on tape is struck out when it is over, and any other is not, so one on tape is the latest.
        var entry = simulation
            .Machine.Core.Read(ExecutiveMap.ReleaseEntries, ExecutiveMap.TableWords)
            .Index()
            .Where(each => !each.Item.IsMinus && symbiont.Holds(each.Item.Address))
            .OrderBy(each => each.Index is not (ChannelNumber.TapeRead or ChannelNumber.TapeWrite))
            .Select(each => each.Item.Address)
            .FirstOrDefault(symbiont.Entry);
        return At(entry, activity, simulation);
    }

    private static Activity Waiting(TaskState task, Simulation simulation)
    {
        var standing = task.Phase switch
        {
            TaskPhase.Idle => "waiting for its next arrival",
            TaskPhase.Blocked => "waiting for a lock",
            TaskPhase.InOut => "waiting for a device",
            _ => task.Activation.HasStart ? "preempted" : "ready",
        };
        var activity = new Activity(task.Account, NameOf(task.Account, simulation), standing);
        if (task.Phase == TaskPhase.Idle || !task.Activation.HasStart)
            return At(task.First, activity, simulation);
        var registers = new Cpu();
        new SaveArea(simulation.Machine.Core, task.SaveArea).RestoreTo(registers);
        return At(registers.Counter, activity with { Registers = registers }, simulation);
    }

    /// <param name="account">Whose turn it is, or null for BOSS's.</param>
    private static Activity Level(Simulation simulation, int? account, string standing, Cpu cpu)
    {
        if (account is { } own && !IsSupervisorsLoop(cpu.Counter))
            return At(cpu.Counter, new(own, NameOf(own, simulation), standing) { Registers = cpu }, simulation);
        var doing = standing == "running" ? WholeSituation.Describe(simulation.Boss) : standing;
        return new(Activity.Supervisor, "BOSS", doing) { Places = [cpu.Counter], Registers = cpu };
    }

    private static Activity At(Address counter, Activity activity, Simulation simulation)
    {
        // A program may be waiting in one of the supervisor's routines, whose exit line is the word before.
        var core = simulation.Machine.Core;
        Address[] innermost = IsInRoutine(counter, core) ? [counter, core[counter - 1].Address - 1] : [counter];
        var program = LoadedProgram.At(innermost[^1], simulation);
        var calls = program?.CallsTo(innermost[^1]).ToList() ?? [];
        return activity with
        {
            Program = program?.Resident.Name,
            Places = [.. innermost, .. calls],
            Depth = calls.Count,
        };
    }

    private static bool IsInRoutine(Address counter, Core core) =>
        counter > ExecutiveMap.LoadCover && Interpreter.IsRoutine(counter, core[counter]);

    private static string NameOf(int account, Simulation simulation) =>
        simulation.Machine.Ledger.Accounts.ElementAt(account).Name;

    /// <summary>The registers that a frame will give back.</summary>
    private static Cpu Beneath(Frame frame, Cpu above, Core core)
    {
        var cpu = Copy(above);
        if (frame.Kind == FrameKind.StopLoop)
            cpu.Counter = frame.Address;
        else if (frame.Kind == FrameKind.Acceptance)
            cpu.RestoreEnvironment([.. frame.Environment]);
        else
            new SaveArea(core, frame.Address).RestoreTo(cpu);
        return cpu;
    }

    private static Cpu Copy(Cpu cpu)
    {
        var copy = new Cpu();
        copy.CopyFrom(cpu);
        return copy;
    }
}
