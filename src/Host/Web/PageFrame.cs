using System.Text;
using BossActors.Host.Common;
using BossActors.Host.Engine;
using BossActors.Host.Live;
using BossActors.Host.Scenarios;

namespace BossActors.Host.Web;

/// <summary>All that the page shows of one instant, in the shapes that Pages/room-types.d.ts describes.</summary>
internal sealed class PageFrame(LiveSession session, Snapshot state)
{
    private const int TypedLines = 300,
        PrintedLines = 200,
        MostMilestones = 200,
        MostNotices = 12;

    private readonly TimeTravel travel = session.Travel;
    private readonly Simulation simulation = session.Travel.Simulation;

    private Boss Boss => simulation.Boss;

    private IEnumerable<TypedLine> Typed => travel.Logbook.Lines.Take(travel.LinesTyped);

    public static async Task<object> Of(LiveSession session) =>
        new PageFrame(session, await session.Travel.Simulation.Save()).Whole();

    /// <summary>The registers, and core from a place or around the next instruction.</summary>
    public static object Debugging(LiveSession session, string? place, int words)
    {
        var simulation = session.Travel.Simulation;
        var cpu = session.Travel.Simulation.Machine.Cpu;
        var symbols = new Symbols(simulation);
        var marks = session
            .Debugger.Breakpoints.OfType<Breakpoint.At>()
            .ToLookup(mark => mark.Location.In(simulation.Boss), mark => mark.Number);
        return new
        {
            Counter = symbols.Describe(cpu.Counter),
            Arithmetic = cpu
                .Ar.Select(word => "ODA".Select(format => WordFormats.Show(format, word)).ToList())
                .ToList(),
            Index = cpu.Index.Skip(1).Select(Octal.Address).ToList(),
            Indicators = new MachineDump(simulation).Registers().Last(),
            Backtrace = Backtrace.All(simulation).ConvertAll(activity => Trace(activity, symbols)),
            Rows = new CoreListing(simulation)
                .Rows(place, words)
                .Select(each => new { each.Row, Breakpoint = marks[each.Address].FirstOrDefault() })
                .ToList(),
        };
    }

    private static object Trace(Activity activity, Symbols symbols) =>
        new
        {
            activity.Name,
            activity.Standing,
            Places = activity
                .Places.Where(place => !Backtrace.IsSupervisorsLoop(place))
                .Select(place => new { Address = Octal.Address(place), Text = symbols.Describe(place) })
                .ToList(),
        };

    private static byte[] End(Medium paper) => new Medium([.. paper.Chunks.TakeLast(2)]).ToArray();

    private object Whole() =>
        new
        {
            session.Version,
            Run = travel.RunId,
            Scenario = travel.Scenario.Name,
            travel.Now,
            travel.Earliest,
            travel.Latest,
            Past = travel.IsInThePast,
            Running = session.IsRunning,
            session.Speed,
            RestingSpeed = session.IsRunning && session.IsResting ? session.SpeedNow : null,
            Situation = Situation.Describe(Boss),
            Stop = session.Debugger.Stop?.Reason,
            Hint = Hints.For(session),
            Notices = session
                .Notices.TakeLast(MostNotices)
                .Select(notice => new { notice.Text, IsError = notice.Code != ExitCode.Done })
                .ToList(),
            session.NoticesSaid,
            Typed = Typed.TakeLast(TypedLines).ToList(),
            Partial = new TypedLine(travel.Now, simulation.Machine.Console.Line, simulation.Machine.Console.LineIsEcho),
            Lamps = new
            {
                Boss.Cpu.Halted,
                Keyboard = Boss.View.KeyboardIsOpen,
                Prevented = Boss.Cpu.InterruptsPrevented,
            },
            Milestones = travel
                .Logbook.Milestones.TakeLast(MostMilestones)
                .Select(milestone => new { milestone.Time, milestone.Name })
                .ToList(),
            Breakpoints = session
                .Debugger.Breakpoints.Select(breakpoint => new { breakpoint.Number, breakpoint.Text })
                .ToList(),
            Programs = simulation.Operator.Programs.Select(program => program.Name).ToList(),
            Accounts = simulation
                .Machine.Ledger.Accounts.Select(account => new
                {
                    account.Name,
                    Kind = account.Kind.ToString().ToLowerInvariant(),
                    account.Time,
                })
                .ToList(),
            Drives = Enumerable.Range(0, DeviceId.TapeUnits).Select(Drive).ToList(),
            Reader = Peripheral(DeviceId.Reader),
            Punch = Peripheral(DeviceId.Punch),
            Printer = Peripheral(DeviceId.Printer),
            Card = LastCard(),
            Printed = state.Paper(Paper.Printer) is { Length: > 0 } paper
                ? Encoding.UTF8.GetString(End(paper)).TrimEnd('\n').Split('\n').TakeLast(PrintedLines).ToList()
                : [],
            Hopper = Hopper(),
            Core = Core(),
            Queues = new[] { Boss.TapeRead, Boss.TapeWrite }.Select(Queue).ToList(),
            Faults = HardwareReader.FaultKinds.Keys.ToList(),
            WebServer.LargestUpload,
        };

    private bool IsBusy(DeviceId device) =>
        simulation.Machine.Agenda.UnderWay.Any(ticket =>
            ticket.Device == device && ticket.Channel != ChannelNumber.Operator
        );

    private bool IsStopped(DeviceState device) => device.StoppedBy != 0 && device.StoppedUntil > travel.Now;

    private object Peripheral(DeviceId device) =>
        new
        {
            simulation.Machine.TallyOf(device).Count,
            Busy = IsBusy(device),
            Stopped = IsStopped(state.Device(device)),
        };

    private long Hopper()
    {
        var reader = state.Device(DeviceId.Reader).Reader;
        var pieces = state.Chunks.Get(reader.Deck).Chunks.Skip(reader.Piece);
        var unread = pieces.Sum(chunk => (long)chunk.Length) - reader.Offset;
        return reader.PutBack.Count + (unread / Card.Bytes);
    }

    private object Drive(int unit)
    {
        var device = state.Device(new(unit));
        var sticker = simulation.Operator.Library.On(unit);
        var tape = device.Tape;
        var alias =
            !Boss.View.IsBooting && Boss.Files.FileOn(unit) is { } file ? Boss.Files.AliasOf(file).Name.Trim() : "";
        return new
        {
            tape.Mounted,
            Ring = tape.HasRing,
            Label = !tape.Mounted ? ""
            : unit == 0 ? "system"
            : sticker.Text.Length > 0 ? sticker.Text
            : tape.Content.IsEmpty ? "blank"
            : alias.Length > 0 ? alias
            : "data",
            Feet = (double)tape.Travel / TapeDrive.Foot,
            Length = travel.Scenario.Devices.Tape.Feet,
            Blocks = simulation.Machine.TallyOf(new(unit)).Count,
            Rewinding = tape.RewindingUntil > travel.Now,
            Stopped = IsStopped(device),
            Request = Request(unit),
        };
    }

    /// <summary>
    /// The reel change that the supervisor has asked for, until the attendant or the operator has seen to it.
    /// </summary>
    private MountRequest? Request(int unit) =>
        travel.Scenario.HandlingTime is null
        || state.State.Operator.Chores.Any(chore => chore.Device == unit && chore.Kind != ChoreKind.Ready)
            ? MountRequest.Unanswered(travel, unit)
            : null;

    private object? LastCard()
    {
        if (state.Paper(Paper.Punch) is not { Length: > 0 } paper)
            return null;
        var card = travel.Scenario.Devices.Punch.ColumnBinary
            ? End(paper)[^Card.Bytes..]
            : Card.FromText(Encoding.UTF8.GetString(End(paper))[..^1].Split('\n')[^1].Replace(Card.Unreadable, ' '));
        return new
        {
            Text = Card.ToText(card).TrimEnd(),
            Columns = Enumerable.Range(0, Card.Columns).Select(column => Card.Column(card, column)).ToList(),
        };
    }

    private object Core() =>
        new
        {
            Boss.Core.Size,
            Executive = Boss.View.IsBooting ? 0 : ExecutiveMap.TopFor(travel.Scenario.Installation.Dispatchers),
            Boss.Cpu.Counter,
            Programs = Boss
                .View.InCore.Select(resident => new
                {
                    resident.Name,
                    resident.First,
                    resident.Size,
                    resident.Account,
                })
                .ToList(),
        };

    private List<object> Queue(TapeDispatcher dispatcher) =>
        [
            .. dispatcher
                .Queue.OrderBy(entry =>
                    entry.Place is "active" or "standby" ? 0
                    : entry.Request.Demand ? 1
                    : 2
                )
                .ThenBy(entry => entry.Place, StringComparer.Ordinal)
                .Select(entry => new
                {
                    entry.Place,
                    Account = simulation.AccountOf(entry.Request.User),
                    new FunctionSpecification(new(entry.Request.Function)).Unit,
                    Waited = travel.Now - entry.Request.Since,
                }),
        ];
}
