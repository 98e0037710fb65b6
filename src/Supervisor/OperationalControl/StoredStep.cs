namespace BossActors.Supervisor;

/// <summary>
/// A <see cref="Step"/> as the supervisor's state holds it. Only this file knows what A, B and C mean for each kind.
/// Checkpoints hold them, so that never changes.
/// </summary>
internal sealed partial class StoredStep
{
    private const int NoAddress = -1;
    private const string EndOfPrint = "MemoryPrint";

    public static StoredStep From(Step step) =>
        step switch
        {
            Step.TypeOut it => Of(StepKind.Type, text: it.Message),
            Step.AwaitTypewriter => Of(StepKind.AwaitTypewriter),
            Step.AwaitOperator it => Of(StepKind.Prompt, (int)it.Prompt, Bit(it.FreesSymbionts), text: it.Subject),
            Step.ResumeDialogue => Of(StepKind.ResumeDialogue),
            Step.Milestone it => Of(StepKind.Milestone, text: it.Name),
            Step.Hold it => Of(StepKind.Hold, Bit(it.PrinterOnly)),
            Step.Resume it => Of(
                StepKind.Resume,
                it.Counter,
                Bit(it.InterruptsPrevented),
                Bit(it.Holding),
                it.EndsPrint ? EndOfPrint : ""
            ),
            Step.Catch it => Of(StepKind.Catch, (int)it.Job),
            Step.Tape it => Of(StepKind.Tape, it.Function.Bits, Bit(it.IsRequested), it.ExpectedWords),
            Step.AwaitTapes => Of(StepKind.AwaitTapes),
            Step.Seek it => Of(StepKind.Seek, it.Unit, it.Blocks),
            Step.SkipBlocks it => Of(StepKind.SkipBlocks, it.Unit, it.Count),
            Step.WriteCore it => Of(StepKind.WriteCore, it.Unit, it.First, it.Count),
            Step.Find it => Of(StepKind.Find, text: it.Name),
            Step.Examine => Of(StepKind.Examine),
            Step.TakePreamble => Of(StepKind.TakePreamble),
            Step.LoadFound => Of(StepKind.LoadFound),
            Step.Distribute => Of(StepKind.Distribute),
            Step.LoadSegment it => Of(StepKind.LoadSegment, it.ReturnAddress ?? NoAddress),
            Step.Transfer => Of(StepKind.Transfer),
            Step.Booted it => Of(StepKind.Booted, (int)it.Keys),
            Step.Patch => Of(StepKind.Patch),
            Step.ReadCard => Of(StepKind.ReadCard),
            Step.EndOfDeck => Of(StepKind.EndOfDeck),
            Step.CheckCall it => Of(StepKind.CheckCall, it.Kills, it.Channel, Bit(it.AssignTapes)),
            Step.Kill it => Of(StepKind.Kill, it.Channel),
            Step.Pack => Of(StepKind.Pack),
            Step.Admit it => Of(StepKind.Admit, it.Channel, Bit(it.AssignTapes)),
            Step.ClearCore it => Of(StepKind.ClearCore, it.First, it.Count, Bit(it.SpareHeld)),
            Step.Start => Of(StepKind.Start),
            Step.Leave => Of(StepKind.Leave),
            Step.PrincipalRestored => Of(StepKind.PrincipalRestored),
            Step.Assign it => Of(StepKind.Assign, (int)it.Stage),
            Step.TakeAssignmentCard it => Of(StepKind.AssignmentCard, it.Number, Bit(it.HasWaited)),
            Step.Summarize => Of(StepKind.Summarize),
            Step.FileCall it => Of(StepKind.FileCall, (int)it.Routine, it.File),
            Step.Unload it => Of(StepKind.Unload, it.Unit, Bit(it.IsDismounted), text: it.Message),
            Step.Announce it => Of(StepKind.Announce, it.Unit, text: it.Message),
            Step.AwaitAnnouncement it => Of(StepKind.AwaitAnnouncement, it.Unit, text: it.Message),
            Step.Post it => Of(StepKind.Post, it.Unit, text: it.Label),
            Step.PrintCore it => Of(StepKind.PrintCore, it.Print.First, it.Print.Last, it.Next, $"{it.Print.Format}"),
            Step.AwaitPrinter => Of(StepKind.AwaitPrinter),
            Step.WriteDiagnosticDump it => Of(StepKind.DiagnosticDump, it.ReturnLine, it.Next ?? NoAddress),
            Step.WriteRerunPoint it => Of(StepKind.RerunPoint, it.ReturnLine, Bit(it.InterruptsPrevented)),
            Step.PointWritten it => Of(StepKind.PointWritten, it.Number),
            Step.FindRerunPoint it => Of(StepKind.FindRerunPoint, it.Unit, it.Point),
            Step.ReadRerunPoint it => Of(StepKind.ReadRerunPoint, it.Unit),
            Step.RestoreFiles it => Of(StepKind.RestoreFiles, it.Unit),
            Step.Restart => Of(StepKind.Reposition),
            Step.Evict => Of(StepKind.Evict),
            Step.PassRerunPoints it => Of(StepKind.PassRerunPoints, it.Unit, text: it.Refusal.Message),
            _ => throw new ArgumentException($"{step} has no stored form.", nameof(step)),
        };

    public Step ToStep() =>
        Kind switch
        {
            StepKind.Type => new Step.TypeOut(Text),
            StepKind.AwaitTypewriter => new Step.AwaitTypewriter(),
            StepKind.Prompt => new Step.AwaitOperator((Prompt)A, Text, B != 0),
            StepKind.ResumeDialogue => new Step.ResumeDialogue(),
            StepKind.Milestone => new Step.Milestone(Text),
            StepKind.Hold => new Step.Hold(A != 0),
            StepKind.Resume => new Step.Resume(A, B != 0, C != 0, Text == EndOfPrint),
            StepKind.Catch => new Step.Catch((TapeJob)A),
            StepKind.Tape => new Step.Tape(new(A), C, B != 0),
            StepKind.AwaitTapes => new Step.AwaitTapes(),
            StepKind.Seek => new Step.Seek(A, B),
            StepKind.SkipBlocks => new Step.SkipBlocks(A, B),
            StepKind.WriteCore => new Step.WriteCore(A, B, C),
            StepKind.Find => new Step.Find(Text),
            StepKind.Examine => new Step.Examine(),
            StepKind.TakePreamble => new Step.TakePreamble(),
            StepKind.LoadFound => new Step.LoadFound(),
            StepKind.Distribute => new Step.Distribute(),
            StepKind.LoadSegment => new Step.LoadSegment(A < 0 ? null : A),
            StepKind.Transfer => new Step.Transfer(),
            StepKind.Booted => new Step.Booted((Contingency)A),
            StepKind.Patch => new Step.Patch(),
            StepKind.ReadCard => new Step.ReadCard(),
            StepKind.EndOfDeck => new Step.EndOfDeck(),
            StepKind.CheckCall => new Step.CheckCall(A, B, C != 0),
            StepKind.Kill => new Step.Kill(A),
            StepKind.Pack => new Step.Pack(),
            StepKind.Admit => new Step.Admit(A, B != 0),
            StepKind.ClearCore => new Step.ClearCore(A, B, C != 0),
            StepKind.Start => new Step.Start(),
            StepKind.Leave => new Step.Leave(),
            StepKind.PrincipalRestored => new Step.PrincipalRestored(),
            StepKind.Assign => new Step.Assign((AssignmentStage)A),
            StepKind.AssignmentCard => new Step.TakeAssignmentCard(A, B != 0),
            StepKind.Summarize => new Step.Summarize(),
            StepKind.FileCall => new Step.FileCall((Routine)A, B),
            StepKind.Unload => new Step.Unload(A, B != 0, Text),
            StepKind.Announce => new Step.Announce(A, Text),
            StepKind.AwaitAnnouncement => new Step.AwaitAnnouncement(A, Text),
            StepKind.Post => new Step.Post(A, Text),
            StepKind.PrintCore => new Step.PrintCore(new(Text[0], A, B), C),
            StepKind.AwaitPrinter => new Step.AwaitPrinter(),
            StepKind.DiagnosticDump => new Step.WriteDiagnosticDump(A, B < 0 ? null : B),
            StepKind.RerunPoint => new Step.WriteRerunPoint(A, B != 0),
            StepKind.PointWritten => new Step.PointWritten(A),
            StepKind.FindRerunPoint => new Step.FindRerunPoint(A, B),
            StepKind.ReadRerunPoint => new Step.ReadRerunPoint(A),
            StepKind.RestoreFiles => new Step.RestoreFiles(A),
            StepKind.Reposition => new Step.Restart(),
            StepKind.Evict => new Step.Evict(),
            StepKind.PassRerunPoints => new Step.PassRerunPoints(A, Refusal.Read(Text)),
            _ => throw new InvalidDataException($"Unknown step {Kind}."),
        };

    private static StoredStep Of(StepKind kind, int a = 0, int b = 0, int c = 0, string text = "") =>
        new()
        {
            Kind = kind,
            A = a,
            B = b,
            C = c,
            Text = text,
        };

    private static int Bit(bool flag) => flag ? 1 : 0;
}
