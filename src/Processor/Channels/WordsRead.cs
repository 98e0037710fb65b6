namespace BossActors.Processor;

/// <summary>
/// What a function has read: words, or a block that still lies on its reel. A block goes from there straight to core.
/// </summary>
/// <param name="TapeBlock">Unless it is empty, the bytes of a reel, which are never written over.</param>
internal readonly record struct WordsRead(ReadOnlyMemory<Word> Words, ReadOnlyMemory<byte> TapeBlock)
{
    public int Count => Words.Length + (TapeBlock.Length / WordBytes.PerWord);

    /// <summary>Fills a space with the words from a place on.</summary>
    public void Copy(int first, Span<Word> target)
    {
        if (TapeBlock.IsEmpty)
            Words.Span.Slice(first, target.Length).CopyTo(target);
        else
            WordBytes.Read(TapeBlock.Span.Slice(first * WordBytes.PerWord, target.Length * WordBytes.PerWord), target);
    }
}
