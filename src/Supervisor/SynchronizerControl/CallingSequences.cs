namespace BossActors.Supervisor;

// The calling sequences of manual IV.A. Each line is counted from the word after the call's SLJ.

/// <summary>The return lines of PCRQ, PRRQ, RTRQ and WTRQ.</summary>
internal static class RequestLine
{
    public const int Deferred = 0;
    public const int Accepted = 1;
}

/// <summary>The lines of CDRQ.</summary>
internal static class CardRequestLine
{
    /// <summary>No return line, but the word that gets the card's address.</summary>
    public const int ImageAddress = 0;
    public const int Error = 1;
    public const int NotReady = 2;
    public const int Ready = 3;
}

/// <summary>The return lines of PCVF and PRVF.</summary>
internal static class OutputVerifyLine
{
    public const int Error = 0;
    public const int NotReady = 1;
    public const int Ready = 2;
}

/// <summary>The return lines of RTVF and WTVF.</summary>
internal static class TapeVerifyLine
{
    public const int NotReady = 0;
    public const int ReadReady = 1;
    public const int WriteEndOfTape = 1;
    public const int WriteReady = 2;
}

/// <summary>The lines of CDRL, PCRL and PRRL.</summary>
internal static class PaperReleaseLine
{
    public const int Routine = 0;
    public const int SaveArea = 1;

    /// <summary>The value that index register 3 has when the symbiont is re-entered.</summary>
    public const int Cover = 2;
    public const int Return = 3;
}

/// <summary>The lines of RTRL and WTRL.</summary>
internal static class TapeReleaseLine
{
    public const int SaveArea = 0;
    public const int Return = 1;
}
