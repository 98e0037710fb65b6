namespace BossActors.Tests;

public sealed class PayrollTests
{
    [Fact, Manual("III.I.1", "III.I.2.a")]
    public async Task The_attendant_carries_a_master_file_of_three_reels_from_job_to_job()
    {
        var run = await Bench.Example("payroll");

        Assert.Equal("", run.Simulation.Operator.Failure);
        Assert.Equal(Register(), run.Printed);
        var reels = Enumerable.Range(1, 3).Select(reel => Numbers(run.Items($"NEWMST-0{reel}")).ToList()).ToList();
        Assert.Equal([100, 100, 41], reels.Select(reel => reel.Count));
        Assert.Equal([.. NewMaster(), [999999, 0, 0, 0]], reels.SelectMany(reel => reel));
        string[] wanted = ["MASTER-01", "HOURS-01", "MASTER-02", "MASTER-03", "NEWMST-01", "NEWMST-02", "NEWMST-03"];
        Assert.Equal(
            wanted,
            run.Messages.Select(line => line.Split(' '))
                .Where(words => words is ["MOUNT", _, "ON", _])
                .Select(words => words[1])
        );
    }

    [Theory, Manual("II.5")]
    [InlineData("type RS RERUN 1")]
    [InlineData("type RS RERUN")]
    [InlineData("wait 5s\ntype RS RERUN 1")]
    [InlineData("expect EOJ REGISTER\nexpect WHATS NEXT\ntype RS RERUN 1")]
    [InlineData("press CLEAR REWIND LOAD STOP RUN\nexpect WHATS NEXT\ntype RS RERUN 1 01")]
    public async Task A_restart_from_a_rerun_point_gives_the_same_register(string restart)
    {
        using var scratch = new Scratch();
        var script = File.ReadAllText(Repository.Example("payroll")).Split("\"\"\"")[1];
        var path = scratch.Write(
            "script.txt",
            script.Replace(
                "expect RERUN POINT 2\n",
                $"expect RERUN POINT 2\n{restart}\nexpect UPDATE RERUN FROM POINT\n"
            )
        );

        var run = await Bench.Example("payroll", $"operator.file={path}", "limit=15m", "attendant.handling-time=4s");

        Assert.Equal("", run.Simulation.Operator.Failure);
        Assert.Equal(Register(), run.Printed);
    }

    private static string[] Register() =>
        [
            "EMPLOYEE        RATE        YEAR        WEEK",
            .. NewMaster().Select(record => $"{record[0], 8}{record[1], 12}{record[2], 12}{record[3], 12:#}".TrimEnd()),
            $"TOTAL{NewMaster().Sum(record => record[3]), 39}",
        ];

    private static IEnumerable<int[]> NewMaster()
    {
        var hours = Numbers(File.ReadLines(Repository.Example("payroll", "hours.txt")))
            .ToDictionary(card => card[0], card => card[1]);
        return from record in Numbers(
                    Enumerable
                        .Range(1, 3)
                        .SelectMany(reel => File.ReadLines(Repository.Example("payroll", $"master-{reel}.txt")))
                )
                .SkipLast(1)
            let worked = hours.GetValueOrDefault(record[0])
            let pay = (int)(record[1] * (Math.Min(worked, 40) + (1.5m * Math.Max(0, worked - 40))))
            select new[] { record[0], record[1], record[2] + pay, pay };
    }

    private static IEnumerable<int[]> Numbers(IEnumerable<string> lines) =>
        lines.Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(int.Parse).ToArray());
}
