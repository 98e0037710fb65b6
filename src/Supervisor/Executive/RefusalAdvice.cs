namespace BossActors.Supervisor;

/// <summary>Says in plain words what to do about a refusal of SUCO's.</summary>
internal static class RefusalAdvice
{
    private static readonly (string Words, string Advice)[] ByWords =
    [
        (
            Suco.NoDumpTape,
            "a symbiont needs a dump tape, so first call a principal program that has the card 'DUMP   01 DUMP'"
        ),
        ("NOT FOUND", "check the name, and that its file is among the scenario's programs"),
        ("MORE CELLS", "make the program smaller, kill a symbiont, or set a larger core"),
        ("IS A SYMBIONT", "call it on a channel from 5 to 12"),
        ("ITS CHANNEL IS", "call the tasks on the channel of their arrival clock"),
        ("IS NOT A SYMBIONT", "call it on channel 2, or give it a '$ SYM' card"),
        ("DISPATCHER", "add that device to the scenario's dispatchers"),
        ("HAS THE", "only one program may use that device, so kill the other first"),
        ("OVERLAPS EXEC", "remove its ORIG, or raise it above the executive"),
        (
            Repositioner.NoSuchPoint,
            "give the number of a point that BOSS has typed, and after a fresh boot the unit too"
        ),
        ("NOT AVAILABLE", "that unit is off line or in use"),
        ("OVERWRITTEN", "that reel has been written on since the point, so take a later point or call the job afresh"),
        ("GONE", "that reel has no label and has been taken off, so take a later point or call the job afresh"),
        ("EH", "the message is malformed, kills an empty channel, or calls onto a busy one"),
    ];

    public static string For(string refusal) =>
        ByWords.FirstOrDefault(known => $" {refusal} ".Contains($" {known.Words} ", StringComparison.Ordinal)).Advice
        ?? "see to the tape unit, and try again";
}
