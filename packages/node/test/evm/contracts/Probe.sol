pragma solidity ^0.8.28;

contract Mayfly {
    constructor() payable {
        selfdestruct(payable(tx.origin));
    }
}

contract Probe {
    event Noted(uint256 indexed kind, address indexed by, uint256 value);

    uint256 public stored;

    function note(uint256 kind, uint256 value) public payable {
        stored = value;
        emit Noted(kind, msg.sender, value);
    }

    function fail() external {
        note(9, 9);
        revert("as asked");
    }

    function viaCall(address other) external returns (bytes memory answer) {
        (, answer) = other.call(abi.encodeCall(this.stored, ()));
    }

    /// Every kind of frame, among them a plain call inside a static one.
    function everything(Probe other) external payable {
        note(1, 1);
        other.note{value: 1}(2, 2);
        (bool isDone,) = address(other).delegatecall(abi.encodeCall(this.note, (3, 3)));
        (isDone,) = address(other).staticcall(abi.encodeCall(this.viaCall, (address(this))));
        try other.fail() {} catch {}
        new Mayfly{value: 2}();
        new Mayfly{salt: bytes32(uint256(7))}();
        note(4, uint256(sha256("text")));
    }

    /// It needs far more gas than it uses.
    function demanding() external {
        require(gasleft() > 400_000);
        stored = 0;
    }

    /// Reads Core's height twice, in two ways, with work between.
    function heights(uint256 rounds) external view returns (uint64 first, uint64 second) {
        (, bytes memory answer) = address(0x809).staticcall("");
        first = abi.decode(answer, (uint64));
        for (uint256 at = 0; at < rounds; at++) {}
        (, answer) = address(0x809).staticcall(hex"00");
        second = abi.decode(answer, (uint64));
    }

    function parentHash() external view returns (bytes32) {
        return blockhash(block.number - 1);
    }
}
