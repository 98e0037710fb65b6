using BossActors.Host.Engine;
using BossActors.Host.Live;

namespace BossActors.Host.DebugAdapter;

/// <summary>Shows the programs and tasks as threads, and the backtrace as their stack frames.</summary>
internal sealed class ClientStacks(LiveSession session, ClientSources sources, Conventions conventions)
{
    public Handles<Activity> Frames { get; } = new("stack frame");

    public Activity Running => Backtrace.Stack(Simulation)[0];

    private Simulation Simulation => session.Travel.Simulation;

    /// <summary>BOSS is thread 1.</summary>
    public static int ThreadOf(Activity activity) => activity.Account - Activity.Supervisor + 1;

    /// <summary>The thread that a request names. One that has left core since is taken for the one that runs.</summary>
    public Activity Named(Fields arguments)
    {
        var thread = arguments.Number("threadId");
        return Backtrace.All(Simulation).Find(activity => ThreadOf(activity) == thread) ?? Running;
    }

    public object Threads() =>
        new
        {
            Threads = WithSupervisor()
                .OrderBy(ThreadOf)
                .Select(activity => new
                {
                    Id = ThreadOf(activity),
                    Name = activity.IsSupervisor || activity.Standing == "running"
                        ? activity.Name
                        : $"{activity.Name} ({activity.Standing})",
                })
                .ToList(),
        };

    /// <summary>A thread's own calls, and then those of whoever it has interrupted.</summary>
    public object StackTrace(Fields arguments)
    {
        var thread = arguments.Number("threadId") ?? throw Fields.Missing("threadId");
        var own = WithSupervisor().FirstOrDefault(activity => ThreadOf(activity) == thread)
            ?? throw new InputException($"there is no thread {thread}");
        var beneath = Backtrace.Stack(Simulation).SkipWhile(activity => ThreadOf(activity) != thread).Skip(1);
        var frames = beneath
            .Prepend(own)
            .SelectMany(
                (activity, level) =>
                    activity.Places.Select((place, call) => (activity, place, IsInterrupted: level > 0 && call == 0))
            )
            .ToList();
        var symbols = new Symbols(Simulation);
        var levels = arguments.Number("levels") is > 0 and { } most ? most : frames.Count;
        return new
        {
            StackFrames = frames
                .Skip(arguments.Number("startFrame") ?? 0)
                .Take(levels)
                .Select(frame => Frame(frame.activity, frame.place, frame.IsInterrupted, symbols))
                .ToList(),
            TotalFrames = frames.Count,
        };
    }

    /// <summary>A client needs a thread to pause even when no program is in core, so BOSS is always one.</summary>
    private IEnumerable<Activity> WithSupervisor() =>
        Backtrace
            .All(Simulation)
            .Append(new Activity(Activity.Supervisor, "BOSS", ""))
            .DistinctBy(activity => activity.Account);

    private object Frame(Activity activity, Address place, bool isInterrupted, Symbols symbols)
    {
        var id = Frames.Add(activity);
        var program = LoadedProgram.At(place, Simulation);
        var where = symbols.Describe(place);
        var name =
            activity.IsSupervisor ? $"BOSS: {activity.Standing}"
            : isInterrupted ? $"{where} ({activity.Name}, {activity.Standing})"
            : where;
        if (program?.LineAt(place) is not { Number: > 0 } line)
            return new
            {
                id,
                name,
                Line = 0,
                Column = 0,
                PresentationHint = "subtle",
            };
        return new
        {
            id,
            name,
            Source = sources.Describe(program.Map),
            Line = conventions.LineToClient(line.Number),
            Column = conventions.FirstColumn,
        };
    }
}
