namespace BossActors.Supervisor;

internal sealed partial class SucoState
{
    /// <summary>The system tape, and the dump and diagnostic tapes, which stay from job to job.</summary>
    public bool IsSystemFile(int file) => file == 0 || file == DumpFile || file == DiagnosticFile;
}
