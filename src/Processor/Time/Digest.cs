using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace BossActors.Processor;

/// <summary>The rolling hash of a run.</summary>
internal static class Digest
{
    public static ulong Add(ulong digest, params ReadOnlySpan<long> facts) => Add(digest, MemoryMarshal.AsBytes(facts));

    public static ulong Add(ulong digest, ReadOnlySpan<Word> words) => Add(digest, MemoryMarshal.AsBytes(words));

    public static ulong Add(ulong digest, ReadOnlySpan<byte> bytes) =>
        bytes.IsEmpty ? digest : XxHash64.HashToUInt64(bytes, (long)digest);

    public static string Format(ulong digest) => $"{digest:x16}";
}
