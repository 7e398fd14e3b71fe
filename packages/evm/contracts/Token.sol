pragma solidity ^0.8.28;

/// The ERC-20 part of the system's tokens. They are installed without a constructor, so the
/// places of these fields are known to `system-contracts.ts`.
abstract contract Token {
    event Transfer(address indexed from, address indexed to, uint256 value);
    event Approval(address indexed owner, address indexed spender, uint256 value);

    string public name;
    string public symbol;
    uint8 public decimals;
    mapping(address => uint256) public balanceOf;
    mapping(address => mapping(address => uint256)) public allowance;

    function approve(address spender, uint256 value) external returns (bool) {
        allow(msg.sender, spender, value);
        return true;
    }

    function transfer(address to, uint256 value) external returns (bool) {
        move(msg.sender, to, value);
        return true;
    }

    function allow(address owner, address spender, uint256 value) internal {
        allowance[owner][spender] = value;
        emit Approval(owner, spender, value);
    }

    function spend(address owner, uint256 value) internal {
        require(allowance[owner][msg.sender] >= value, "ERC20: transfer amount exceeds allowance");
        allowance[owner][msg.sender] -= value;
    }

    function debit(address from, uint256 value) internal {
        require(balanceOf[from] >= value, "ERC20: transfer amount exceeds balance");
        balanceOf[from] -= value;
    }

    function move(address from, address to, uint256 value) internal {
        debit(from, value);
        balanceOf[to] += value;
        emit Transfer(from, to, value);
    }
}
