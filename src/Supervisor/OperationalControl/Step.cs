namespace BossActors.Supervisor;

/// <summary>
/// One small piece of a long job, which the <see cref="Runner"/> works off. A new kind also needs a line in each of
/// <see cref="StoredStep"/>'s two tables.
/// </summary>
internal abstract record Step
{
    // The typewriter and the operator

    /// <summary>Queues a message for the typewriter.</summary>
    public sealed record TypeOut(string Message) : Step;

    /// <summary>Waits until every message is on the paper.</summary>
    public sealed record AwaitTypewriter : Step;

    /// <summary>Waits for an answer. The subject is the message or symbol that it is about.</summary>
    public sealed record AwaitOperator(Prompt Prompt, string Subject = "", bool FreesSymbionts = false) : Step;

    /// <summary>Asks again what SUCO was asking before a message that it has refused.</summary>
    public sealed record ResumeDialogue : Step;

    /// <summary>Tells the observers that the run has reached a named point.</summary>
    public sealed record Milestone(string Name) : Step;

    // The course of a job

    /// <summary>Stops the symbionts, and waits until input and output have come to rest (manual III.E.5).</summary>
    public sealed record Hold(bool PrinterOnly = false) : Step;

    /// <summary>Gives the processor back to a program.</summary>
    public sealed record Resume(
        Address Counter,
        bool InterruptsPrevented = false,
        bool Holding = false,
        bool EndsPrint = false
    ) : Step;

    /// <summary>Ends the steps that are skipped if a tape function of the job fails.</summary>
    public sealed record Catch(TapeJob Job) : Step;

    // Tape

    /// <summary>Requests a tape function and waits for it. A read fails if it lacks the words expected.</summary>
    public sealed record Tape(Word Function, int ExpectedWords = 0, bool IsRequested = false) : Step;

    /// <summary>Waits for the principal program's tape functions.</summary>
    public sealed record AwaitTapes : Step;

    /// <summary>Moves a tape until it is so many blocks from its load point.</summary>
    public sealed record Seek(int Unit, int Blocks) : Step;

    /// <summary>Moves a tape forward.</summary>
    public sealed record SkipBlocks(int Unit, int Count) : Step;

    /// <summary>Writes a stretch of core, in as many blocks as it takes.</summary>
    public sealed record WriteCore(int Unit, Address First, int Count) : Step;

    // Finding and loading

    /// <summary>Starts a search of the system tape for a program.</summary>
    public sealed record Find(string Name) : Step;

    /// <summary>Looks at the block that the search has just read.</summary>
    public sealed record Examine : Step;

    /// <summary>Keeps a block of the program's preamble or relocation data.</summary>
    public sealed record TakePreamble : Step;

    /// <summary>Starts to load the program that was found.</summary>
    public sealed record LoadFound : Step;

    /// <summary>Puts the words of an information block in their places.</summary>
    public sealed record Distribute : Step;

    /// <summary>The rest of LOAD or, with no return address, of LODX.</summary>
    public sealed record LoadSegment(Address? ReturnAddress) : Step;

    /// <summary>Goes to the address in TCD.</summary>
    public sealed record Transfer : Step;

    /// <summary>Ends the bootstrap as the keys ask.</summary>
    public sealed record Booted(Contingency Keys) : Step;

    /// <summary>Starts the card loader on changes to the segment just loaded.</summary>
    public sealed record Patch : Step;

    /// <summary>Takes the card loader's next card.</summary>
    public sealed record ReadCard : Step;

    /// <summary>Waits for the dummy cards behind a deck to run through.</summary>
    public sealed record EndOfDeck : Step;

    // Programs in core

    /// <summary>Judges a KILL and CALL message. The kills are a bit for each channel.</summary>
    public sealed record CheckCall(int Kills, int Channel, bool AssignTapes) : Step;

    /// <summary>Removes the program on a channel.</summary>
    public sealed record Kill(int Channel) : Step;

    /// <summary>Closes up the symbionts that are left.</summary>
    public sealed record Pack : Step;

    /// <summary>Gives the program that was found its place, or refuses it.</summary>
    public sealed record Admit(int Channel, bool AssignTapes) : Step;

    /// <summary>Clears a stretch of core, perhaps but for what a HOLD card keeps.</summary>
    public sealed record ClearCore(Address First, int Count, bool SpareHeld) : Step;

    /// <summary>Starts the program that has been loaded.</summary>
    public sealed record Start : Step;

    /// <summary>Leaves SUCO.</summary>
    public sealed record Leave : Step;

    /// <summary>Notes that the principal program is back from the dump tape.</summary>
    public sealed record PrincipalRestored : Step;

    // Tape assignment

    /// <summary>Goes on with the assignment of a job's files.</summary>
    public sealed record Assign(AssignmentStage Stage) : Step;

    /// <summary>Obeys one of the job's assignment cards.</summary>
    public sealed record TakeAssignmentCard(int Number, bool HasWaited = false) : Step;

    /// <summary>Types which file is on which unit.</summary>
    public sealed record Summarize : Step;

    /// <summary>Carries out OPEN, CLOSE or SWAP.</summary>
    public sealed record FileCall(Routine Routine, int File) : Step;

    /// <summary>Frees a drive for the operator, and says why.</summary>
    public sealed record Unload(int Unit, bool IsDismounted, string Message) : Step;

    /// <summary>Types a message about a unit.</summary>
    public sealed record Announce(int Unit, string Message) : Step;

    /// <summary>Waits until that message is on the paper.</summary>
    public sealed record AwaitAnnouncement(int Unit, string Message) : Step;

    /// <summary>Tells the operator what label a reel is to have.</summary>
    public sealed record Post(int Unit, string Label) : Step;

    // Prints, dumps and reruns

    /// <summary>Prints the line of a memory print that starts at an address.</summary>
    public sealed record PrintCore(MemoryPrint Print, Address Next) : Step;

    /// <summary>Waits until the printer is idle.</summary>
    public sealed record AwaitPrinter : Step;

    /// <summary>Writes the next block of a dump or, with no address, its first.</summary>
    public sealed record WriteDiagnosticDump(Address ReturnLine, Address? Next = null) : Step;

    /// <summary>Adds a rerun point to the dump tape.</summary>
    public sealed record WriteRerunPoint(Address ReturnLine, bool InterruptsPrevented) : Step;

    /// <summary>Counts a rerun point that is now on the tape.</summary>
    public sealed record PointWritten(int Number) : Step;

    /// <summary>Looks at the block that the search for a rerun point has just read.</summary>
    public sealed record FindRerunPoint(int Unit, int Point) : Step;

    /// <summary>Reads a rerun point's program into core.</summary>
    public sealed record ReadRerunPoint(int Unit) : Step;

    /// <summary>Puts the program's files back as they were at the point.</summary>
    public sealed record RestoreFiles(int Unit) : Step;

    /// <summary>Starts the program again from the point.</summary>
    public sealed record Restart : Step;

    /// <summary>Model 1: removes the principal program before the search for a rerun point.</summary>
    public sealed record Evict : Step;

    /// <summary>Model 1: goes on to the end of the rerun points, and then refuses.</summary>
    public sealed record PassRerunPoints(int Unit, Refusal Refusal) : Step;
}
