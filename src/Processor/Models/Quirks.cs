namespace BossActors.Processor;

/// <summary>What earlier models did otherwise. A recording keeps the quirks that it was made with.</summary>
[Flags]
internal enum Quirks
{
    None = 0,

    /// <summary>Model 1: RT gave up the functions of both tape synchronizers, reported or not.</summary>
    GiveUpEndsBothSides = 1 << 0,

    /// <summary>Model 1: nobody was told of a function that was given up, or of a reel changed in mid-file.</summary>
    TapeLossIsSilent = 1 << 1,

    /// <summary>Model 1: a message to SUCO waited for ever behind a tape function that could not be done.</summary>
    TroubleBlocksSuco = 1 << 2,

    /// <summary>Model 1: SUCO killed and dumped programs before it knew whether it could obey the message.</summary>
    SucoActsBeforeChecking = 1 << 3,

    /// <summary>Model 1: the dump tape was written wherever it happened to stand.</summary>
    DumpTapeIsNotPositioned = 1 << 4,

    /// <summary>Model 1: a restart knew a reel by the alias table, and restored no modes.</summary>
    RestartTrustsAliases = 1 << 5,

    /// <summary>Model 1: a unit was given a new reel without the request for an earlier one being withdrawn.</summary>
    MountsAreNotWithdrawn = 1 << 6,

    /// <summary>Model 1: OFF USE took a unit from under a file in use, and left a saved reel behind.</summary>
    OffLineIgnoresReels = 1 << 7,

    /// <summary>Model 1: type-ins read and changed the core of a program that was on the dump tape.</summary>
    TypeInsReachAbsentPrograms = 1 << 8,

    /// <summary>
    /// Model 1: the saved registers, the operation table and the dispatchers' words were not in core.
    /// </summary>
    ExecutiveLacksTables = 1 << 9,

    /// <summary>Model 1: after a read error, the LOAD key took the next block for the first.</summary>
    LoadKeySkipsBadBlock = 1 << 10,

    /// <summary>Model 1: the reader could not be made to wait for the cards in stacker 0.</summary>
    ReaderIgnoresStackerZero = 1 << 11,

    /// <summary>Model 1: the attendant did errands that someone else had done, and ignored END OF REEL.</summary>
    AttendantRepeatsErrands = 1 << 12,

    /// <summary>Model 1: the default script ended as done though its program had been refused.</summary>
    DefaultScriptIgnoresRefusal = 1 << 13,

    /// <summary>
    /// Model 1: a job that waited for a symbiont's file entry held that symbiont too, and never got the entry.
    /// </summary>
    EntryWaitHoldsSymbionts = 1 << 14,

    /// <summary>Model 1: if STOP caught the supervisor at work, a message to SUCO waited in silence for G.</summary>
    StopBlocksSuco = 1 << 15,

    OfModel1 = (1 << 16) - 1,
}
