using System.Reflection;

namespace BossActors.Tests;

public sealed class ManualCoverageTests
{
    /// <summary>
    /// Every section of chapters III to VI that states a behaviour, at the finest level that the manual numbers or
    /// letters.
    /// </summary>
    private static readonly string[] Sections =
    [
        "III.A",
        .. Under("III.B", "123456789"),
        .. Under("III.C", "123456"),
        .. Under("III.D", "12"),
        .. Under("III.E", "123456"),
        .. Under("III.F", "1234"),
        "III.G",
        .. Under("III.H.1", "abc"),
        .. Under("III.H.2", "abc"),
        .. Under("III.H.3", "ab"),
        "III.I.1",
        .. Under("III.I.2", "abcdefghijklm"),
        "III.I.3",
        .. Under("III.I.4", "abcdef"),
        .. Under("III.I.5", "abcdefg"),
        .. Under("III.I.6", "abcdefghij"),
        "III.I.7",
        .. Under("IV.A.1", "abcd"),
        .. Under("IV.A.2", "abcd"),
        .. Under("IV.A.3", "abcd"),
        .. Under("IV.A.4", "abcdef"),
        .. Under("IV.A.5", "abcd"),
        "IV.A.6.a",
        "IV.B",
        .. Under("IV.C", "1234"),
        .. Under("IV.D", "1234"),
        "IV.E",
        .. Under("IV.F", "123456"),
        "V.A",
        .. Under("V.B", "123"),
        .. Under("V.C", "123"),
        .. Under("V.D", "123467"),
        .. Under("V.D.5", "abcdefghij"),
        .. Under("V.E", "1234567"),
        "V.F",
        "VI.A",
        "VI.B",
    ];

    /// <summary>The marks on tests that run. A mark on a whole heading does not cover the sections under it.</summary>
    private static readonly HashSet<string> Marks =
    [
        .. typeof(ManualCoverageTests)
            .Assembly.GetTypes()
            .SelectMany(type => type.GetMethods())
            .Where(method => method.GetCustomAttribute<FactAttribute>() is { Skip: null })
            .SelectMany(method => method.GetCustomAttributes<ManualAttribute>())
            .SelectMany(mark => mark.Sections),
    ];

    [Fact]
    public void Every_section_that_states_a_behaviour_has_a_test()
    {
        var uncovered = Sections.Except(Marks).ToList();

        Assert.True(uncovered.Count == 0, $"No test is marked with {string.Join(", ", uncovered)}.");
    }

    [Fact]
    public void Every_mark_names_a_section_of_the_manual()
    {
        string[] known = ["I", .. Under("II", "12345"), .. Sections];

        Assert.All(Marks, mark =>
            Assert.Contains(known, section => $"{section}.".StartsWith($"{mark}.", StringComparison.Ordinal))
        );
    }

    private static IEnumerable<string> Under(string heading, string parts) => parts.Select(part => $"{heading}.{part}");
}
