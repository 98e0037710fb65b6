using System.Globalization;
using System.Text.RegularExpressions;

namespace BossActors.Supervisor;

/// <summary>One reason that the supervisor has for refusing.</summary>
/// <param name="Form">What it types, with a place for each name or number.</param>
/// <param name="Advice">What to do about it, in plain words.</param>
internal sealed record RefusalKind(string Form, string Advice)
{
    public static readonly RefusalKind NoDumpTape = new(
        "NO DUMP TAPE",
        "a symbiont needs a dump tape, so first call a principal program that has the card 'DUMP   01 DUMP'"
    );

    public static readonly RefusalKind NotFound = new(
        "{0} NOT FOUND",
        "check the name, and that its file is among the scenario's programs"
    );

    /// <summary>Core is too small, which the operator can mend by killing a program (manual III.H.2.b).</summary>
    public static readonly RefusalKind Shortage = new(
        "{0} NEEDS {1} MORE CELLS",
        "make the program smaller, kill a symbiont, or set a larger core"
    );

    public static readonly RefusalKind IsSymbiont = new(
        "{0} REFUSED IS A SYMBIONT",
        "call it on a channel from 5 to 12"
    );

    public static readonly RefusalKind IsNotSymbiont = new(
        "{0} REFUSED IS NOT A SYMBIONT",
        "call it on channel 2, or give it a '$ SYM' card"
    );

    public static readonly RefusalKind WrongChannel = new(
        "{0} REFUSED ITS CHANNEL IS {1}",
        "call the tasks on the channel of their arrival clock"
    );

    public static readonly RefusalKind NoDispatcher = new(
        "{0} REFUSED NO {1} DISPATCHER",
        "add that device to the scenario's dispatchers"
    );

    public static readonly RefusalKind DeviceTaken = new(
        "{0} REFUSED {1} HAS THE {2}",
        "only one program may use that device, so kill the other first"
    );

    public static readonly RefusalKind OverlapsExecutive = new(
        "{0} REFUSED OVERLAPS EXEC",
        "remove its ORIG, or raise it above the executive"
    );

    public static readonly RefusalKind NoSuchPoint = new(
        "NO SUCH RERUN POINT",
        "give the number of a point that BOSS has typed, and after a fresh boot the unit too"
    );

    public static readonly RefusalKind UnitNotAvailable = new(
        "UNIT {0:00} NOT AVAILABLE",
        "that unit is off line or in use"
    );

    public static readonly RefusalKind FileUnitNotAvailable = UnitNotAvailable with
    {
        Form = "{0} REFUSED UNIT {1:00} NOT AVAILABLE",
    };

    public static readonly RefusalKind ReelOverwritten = new(
        "{0} REFUSED {1} OVERWRITTEN",
        "that reel has been written on since the point, so take a later point or call the job afresh"
    );

    public static readonly RefusalKind ReelGone = new(
        "{0} REFUSED {1} GONE",
        "that reel has no label and has been taken off, so take a later point or call the job afresh"
    );

    public static readonly RefusalKind NotUnderstood = new(
        "EH",
        "the message is malformed, kills an empty channel, or calls onto a busy one"
    );

    /// <summary>A tape function has been given up. The message says what was then not done.</summary>
    public static readonly RefusalKind TapeFailed = new("{0}", "see to the tape unit, and try again");

    /// <summary>The last fits any message.</summary>
    public static readonly ImmutableArray<RefusalKind> All =
    [
        NoDumpTape,
        NotFound,
        Shortage,
        IsSymbiont,
        IsNotSymbiont,
        WrongChannel,
        NoDispatcher,
        DeviceTaken,
        OverlapsExecutive,
        NoSuchPoint,
        UnitNotAvailable,
        FileUnitNotAvailable,
        ReelOverwritten,
        ReelGone,
        NotUnderstood,
        TapeFailed,
    ];

    public Refusal Of(params object?[] parts) => new(this, string.Format(CultureInfo.InvariantCulture, Form, parts));

    /// <summary>Whether a message has this form, from end to end.</summary>
    public bool Fits(string message) => Regex.IsMatch(message, $"^{Regex.Replace(Form, "{.*?}", ".*")}$");
}
