using BossActors.Host.Engine;

namespace BossActors.Host.Live;

/// <summary>The instruction that a step ends at.</summary>
/// <param name="IsReached">Is asked once before each instruction.</param>
internal sealed record Goal(Func<Simulation, bool> IsReached, StopKind Kind = StopKind.Step, string Reason = "Stepped")
{
    public static readonly Goal AnyInstruction = new(_ => true);

    /// <summary>The program that must get there. The step is over too if that ends.</summary>
    public string? Program { get; init; }

    public static Goal Steps(int count) => new(_ => --count <= 0);

    /// <summary>Any instruction of one program or task.</summary>
    public static Goal In(Activity activity) => Within(activity, int.MaxValue);

    /// <summary>One of its instructions that is in no subroutine which it has yet to call.</summary>
    public static Goal Over(Activity activity) => Within(activity, Math.Max(0, activity.Depth));

    /// <summary>
    /// An instruction of the subroutine's caller, or else of the program that this one has interrupted.
    /// </summary>
    public static Goal Out(Activity activity, Simulation simulation)
    {
        if (activity.Depth > 0)
            return Within(activity, activity.Depth - 1);
        var beneath = Backtrace.Stack(simulation).SkipWhile(other => other.Account != activity.Account).Skip(1);
        return beneath.FirstOrDefault() is { IsSupervisor: false } interrupted
            ? In(interrupted)
            : throw new InputException(
                $"there is nothing to step out of: {activity.Name} is in no subroutine, and has interrupted no program"
            );
    }

    /// <summary>The first instruction of a program, or of any of the user's own if none is named.</summary>
    public static Goal Entry(Simulation simulation, string? program)
    {
        var own = ProgramMap.All(simulation).Where(map => !map.IsStandard).Select(map => map.Name).ToHashSet();
        if (program is not null)
            own = [program];
        return new(IsInOne, StopKind.Entry, "At the first instruction");

        bool IsInOne(Simulation now) =>
            now.Boss.View.InCore.Any(resident =>
                resident.Holds(now.Machine.Cpu.Counter) && (own.Count == 0 || own.Contains(resident.Name))
            );
    }

    private static Goal Within(Activity activity, int depth)
    {
        if (activity.IsSupervisor)
            return AnyInstruction;
        return new(IsThere) { Program = activity.Program };

        bool IsThere(Simulation now)
        {
            if (now.Machine.Ledger.Current != activity.Account)
                return false;
            var counter = now.Machine.Cpu.Counter;
            return (LoadedProgram.At(counter, now)?.CallsTo(counter).Count() ?? 0) <= depth;
        }
    }
}
