namespace BossActors.Host.Live;

/// <summary>What <c>help</c> says.</summary>
internal static class ConsoleHelp
{
    private static readonly (string Usage, string Does)[] Entries =
    [
        ("press KEY...", "CLEAR, REWIND, LOAD, RUN, STOP, REQUEST, RELEASE"),
        ("type TEXT", "Types a message; RS, GO, S5 and the like need no verb"),
        ("expect TEXT", "Waits until the machine types it"),
        ("wait TIME", "Waits, in simulated time"),
        ("cancel", "Drops a wait and the lines behind it"),
        ("load DECK", "Puts cards in the hopper"),
        ("mount UNIT FILE|blank", "Changes a reel; dismount UNIT takes it off"),
        ("ready DEVICE", "Clears a fault"),
        ("fault KIND [UNIT]", "Injects one, such as reader-jam"),
        ("hold DEVICE", "Keeps its next interrupt back"),
        ("deliver DEVICE", "Lets that interrupt in, before the next instruction"),
        ("assemble FILE", "Puts a program on the system tape"),
        ("takeover", "Stops following the scenario's script"),
        ("speed N|max", "1 is real time"),
        ("pause", "Stops the clock, or gives up a search of the past"),
        ("continue", "Starts it again"),
        ("step [back] [N]", "Moves by instructions"),
        ("step [back] over", "Passes over an SLJ, and over interrupts; also next"),
        ("step [back] out", "Leaves the subroutine, or the symbiont; also finish"),
        ("run back", "Goes back to the last breakpoint reached"),
        ("goto TIME", "Goes to any instant so far, start or end"),
        ("branch", "Goes on from here as a new run"),
        ("break [PLACE]", "An octal address, NAME, PROGRAM:NAME or FILE:LINE; alone, a list"),
        ("break PLACE if FORMULA", "Stops only if it holds, as in X1 == 4; a watch takes one too"),
        ("break on EVENT [TEXT]", string.Join(", ", Enum.GetNames<SupervisorEvent>()).ToLowerInvariant()),
        ("watch PLACE", "Stops after every store to the word, or to any of FIRST..LAST"),
        ("watch KIND PLACE", "Stops after a read, a change, or any access"),
        ("watch REGISTER", "Stops when AR8, X1 or another changes"),
        ("delete N|all", "Removes breakpoints"),
        ("registers", "Shows the registers"),
        ("backtrace", "Shows who interrupted whom, and their calls"),
        ("print FORMULA", "Shows a register, a word or a sum"),
        ("examine [PLACE] [N]", "Shows core, with its source lines"),
        ("history PLACE [N]", "Lists the last stores to a word, and who made them"),
        ("history reads PLACE", "Lists its reads too"),
        ("origin PLACE", "Follows a word, a register or printer:LINE back to its card"),
        ("status", "Shows the programs, the queues and a hint"),
        ("save FILE", "Writes what you have done as a script"),
        ("help", "Shows this"),
        ("quit", "Ends the run, and writes its files"),
    ];

    public static IEnumerable<string> Lines => Entries.Select(entry => $"{entry.Usage, -22} {entry.Does}");

    public static string UsageOf(string verb) =>
        string.Join(
            " or ",
            Entries.Select(entry => entry.Usage).Where(usage => usage.Split(' ')[0] == verb).DefaultIfEmpty(verb)
        );
}
