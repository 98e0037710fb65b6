namespace BossActors.Tests;

/// <summary>The sections of the BOSS III manual whose behaviour a test checks.</summary>
[AttributeUsage(AttributeTargets.Method, AllowMultiple = true)]
public sealed class ManualAttribute(params string[] sections) : Attribute
{
    public IReadOnlyList<string> Sections => sections;
}
